using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Printing;

// Tables, views, sequences and composite types.
internal sealed partial class PostgresWriter
{
    public static bool IsForeign(RelationObject table) => table.Options.Clause("server") is not null;

    public static string? CollationOf(ColumnState column) => column.Collation is null ? null : $"COLLATE {column.Collation}";

    private void WriteRelation(RelationObject relation)
    {
        switch (relation.Kind)
        {
            case ObjectKind.Sequence:
                WriteSequence(relation);
                return;
            case ObjectKind.Type:
                var fields = relation.Columns.Select(field => Words(Quote(field.Name), TypeOf(field.Type), CollationOf(field)));
                Add("CREATE TYPE", NameOf(relation), "AS", Indented(fields));
                break;
            case ObjectKind.Table:
                WriteTable(relation);
                break;
            default:
                WriteView(relation);
                break;
        }

        foreach (var column in relation.Columns)
        {
            WriteColumnSettings(relation, column);
        }
    }

    private void WriteSequence(RelationObject sequence)
    {
        if (sequence.IsIdentity)
        {
            return;
        }

        var options = sequence.Options;
        Add(["CREATE", options.Clause("persistence"), "SEQUENCE", NameOf(sequence), .. options.ClausesExcept("persistence")]);
        if (sequence.Owner is var (table, number))
        {
            _closing.Add($"ALTER SEQUENCE {NameOf(sequence)} OWNED BY {NameOf(table)}.{Quote(Store.Relation(table).Find(number)!.Name)}");
        }
    }

    private void WriteView(RelationObject view)
    {
        var query = Spell(view.Definition!);
        if (view.Options.Clause("recursive") is { } self)
        {
            query = $"WITH RECURSIVE {self} {NameList(view.View!.Columns.Select(name => name.Text))} AS ({query}) SELECT * FROM {self}";
        }

        var hasOwnNames = view.View!.Columns.Count > 0 || view.Columns.Any(column => column.FormerNames.Count > 0);
        var isMaterialized = view.Kind == ObjectKind.MaterializedView;
        Add(
            $"CREATE {view.Noun.ToUpperInvariant()} {NameOf(view)}",
            hasOwnNames ? NameList(view.Columns.Select(column => column.Name)) : null,
            StorageOf(view),
            $"AS {query}",
            isMaterialized ? "WITH NO DATA" : null);
        if (isMaterialized && view.Options.Clause("data") is null)
        {
            _closing.Add($"REFRESH MATERIALIZED VIEW {NameOf(view)}");
        }
    }

    public static string StorageOf(RelationObject relation) => Words(
        relation.Options.Clause("using"),
        relation.Options.Clause("server"),
        ListClause(IsForeign(relation) ? "OPTIONS" : "WITH", relation.Options.Parameters()),
        relation.Options.Clause("tablespace"));

    /// <summary>A table that INHERITS would not give its columns as they are is made by itself, and joins its parents after.</summary>
    private void WriteTable(RelationObject table)
    {
        var name = NameOf(table);
        var parents = table.Parents.Select(Store.Relation).ToList();
        var inherits = !table.IsPartition && parents.Count > 0 && IsAsInherited(table, parents);
        if (!inherits && table.PartitionKey is null && table.Columns.Any(column => column is { IsIdentity: true, Default: not null }))
        {
            CreateWithUnusedDefaults(table);
        }
        else
        {
            var columns = table.Columns.Where(column => column.IsLocal || !inherits).Select(column => ColumnOf(table, column));
            Create(table, columns, inherits ? [.. parents.Select(NameOf)] : []);
        }

        foreach (var parent in inherits ? [] : parents)
        {
            Add(table.PartitionBounds is { } bounds
                ? $"ALTER TABLE {NameOf(parent)} ATTACH PARTITION {name} {Spell(bounds)}"
                : $"ALTER TABLE {name} {(parent.Kind == ObjectKind.Type ? "OF" : "INHERIT")} {NameOf(parent)}");
        }

        foreach (var setting in table.Options.Clauses("security", "forced security", "replica identity"))
        {
            Add("ALTER TABLE", name, setting);
        }
    }

    private void Create(RelationObject table, IEnumerable<string> columns, List<string> parents) =>
        Add(CreationOf(table, Words(Indented(columns), ListClause("INHERITS", parents))));

    /// <summary>CREATE TABLE, around the part that says what its columns are.</summary>
    public string CreationOf(RelationObject table, string columns) => Words(
        Words("CREATE", table.Options.Clause("persistence"), IsForeign(table) ? "FOREIGN TABLE" : "TABLE", NameOf(table)),
        columns,
        table.PartitionKey is null ? null : $"PARTITION BY {Spell(table.PartitionKey)}",
        StorageOf(table));

    /// <summary>
    /// An identity keeps the default that it inherits, which counts again once it is no identity. No statement can set such a default,
    /// so the table gets it from a parent that is there for the moment.
    /// </summary>
    private void CreateWithUnusedDefaults(RelationObject table)
    {
        var free = Identifiers.Choose(table.Name, [], "defaults", name => Store.Named<DbObject>(name).Count > 0);
        var parent = NameOf(table with { Name = free });
        ColumnState Passed(ColumnState column) =>
            column with { NotNull = null, Generation = column.IsComputed ? Generation.Computed : Generation.None };

        // Before version 16, a child could not repeat how a column is computed.
        ColumnState Own(ColumnState column) => column.IsComputed ? column with { Generation = Generation.None, Expression = null } : column;

        Add("CREATE TABLE", parent, Indented(table.Columns.Select(column => ColumnOf(table, Passed(column)))));
        Create(table, table.Columns.Select(column => ColumnOf(table, Own(column))), [parent]);
        Add($"ALTER TABLE {NameOf(table)} NO INHERIT {parent}");
        Add($"DROP TABLE {parent}");
    }

    private bool IsAsInherited(RelationObject table, List<RelationObject> parents)
    {
        var inherited = parents.SelectMany(parent => parent.Columns).ToLookup(column => column.Name);
        var isInOrder = inherited.Select(same => same.Key).SequenceEqual(table.Columns.Take(inherited.Count).Select(column => column.Name));
        return isInOrder && parents.TrueForAll(PassesAllOn) && table.Columns.All(FollowsFromParents);

        bool PassesAllOn(RelationObject parent) =>
            parent.Kind == ObjectKind.Table && !parent.Columns.Any(column => WaitsForChildren(parent, column));

        bool FollowsFromParents(ColumnState own)
        {
            var above = inherited[own.Name].ToList();
            var hasSameNulls = above.Count > 0 && above.TrueForAll(column => (column.NotNull is null) == (own.NotNull is null));
            return above.TrueForAll(column => ReferenceEquals(column.Expression, own.Expression))
                && (own.IsLocal || (hasSameNulls && !own.IsIdentity));
        }
    }

    public string ColumnOf(RelationObject table, ColumnState column)
    {
        var filling = column switch
        {
            { IsIdentity: true } when !WaitsForChildren(table, column) => IdentityOf(table, column),
            { IsComputed: true } => Words($"GENERATED ALWAYS AS ({Spell(column.Expression!)})", column.Options.Clause("generated")),
            { Default: { } value } when !WaitsForObjects(table, value) => DefaultOf(value, column.Type),
            _ => null,
        };
        var options = IsForeign(table) ? ListClause("OPTIONS", column.Options.Parameters()) : null;
        var notNull = column.NotNull is { IsUnchecked: false } && !WaitsForChildren(table, column) ? NotNullOf(table, column) : null;
        return Words(Quote(column.Name), TypeOf(column.Type), options, CollationOf(column), filling, notNull);
    }

    /// <summary>Among the other clauses of a column or domain, a default with keywords in it needs parentheses.</summary>
    public string DefaultOf(StoredSql value, TypeRef type)
    {
        var sql = Spell(value);
        if (value.LiteralType is { } readAs)
        {
            return readAs == type.Plain ? $"DEFAULT {sql}" : $"DEFAULT {sql}::{TypeOf(readAs)}";
        }

        return sql.Any(char.IsWhiteSpace) ? $"DEFAULT ({sql})" : $"DEFAULT {sql}";
    }

    private string NotNullOf(RelationObject table, ColumnState column) =>
        column.NotNull!.Name == Identifiers.Choose(table.Name, [column.Name], "not_null", _ => false)
        || (IsBrief && column.NotNull.Name.Contains("_not_null"))
            ? "NOT NULL"
            : $"CONSTRAINT {Quote(column.NotNull.Name)} NOT NULL";

    public string IdentityOf(RelationObject table, ColumnState column)
    {
        var sequence = Store.IdentityOf(table, column);
        var isUsual = IsBrief && sequence?.Name == Identifiers.Choose(table.Name, [column.Name], "seq", _ => false);
        var name = sequence is null || isUsual ? null : $"SEQUENCE NAME {NameOf(sequence)}";
        var clauses = Words([name, .. sequence?.Options.ClausesExcept("as") ?? []]);
        var options = clauses is "" ? null : $"({clauses})";
        return Words("GENERATED", column.Generation == Generation.Always ? "ALWAYS" : "BY DEFAULT", "AS IDENTITY", options);
    }

    /// <summary>A default may call a function that needs its table, and a view can only be given one afterwards.</summary>
    private bool WaitsForObjects(RelationObject relation, StoredSql value) => relation.IsView || !UsesOf(value).All(id =>
        IsWritten(id) && Store.Find(id) is not RelationObject { IsIdentity: true });

    /// <summary>A NOT NULL that a child lacks can only be added once the child is there.</summary>
    private bool WaitsForChildren(RelationObject table, ColumnState column) =>
        column.NotNull is not null && Store.ChildrenOf(table.Id).Exists(child => child.Find(column.Name) is { NotNull: null });

    private void WriteColumnSettings(RelationObject relation, ColumnState column)
    {
        string Alter() => $"ALTER TABLE ONLY {NameOf(relation)} ALTER {Quote(column.Name)}";

        if (column is { IsIdentity: false, Default: { } value } && WaitsForObjects(relation, value))
        {
            _closing.Add($"{Alter()} SET {DefaultOf(value, column.Type)}");
        }

        if (column.NotNull is { IsUnchecked: true } notNull)
        {
            _closing.Add($"ALTER TABLE {NameOf(relation)} ADD CONSTRAINT {Quote(notNull.Name)} NOT NULL {Quote(column.Name)} NOT VALID");
        }
        else if (WaitsForChildren(relation, column))
        {
            _closing.Add($"{Alter()} SET NOT NULL");
            _closing.AddRange(column.IsIdentity ? [$"{Alter()} ADD {IdentityOf(relation, column)}"] : []);
        }

        if (column.Options.Count > 0)
        {
            var parameters = IsForeign(relation) ? [] : column.Options.Parameters();
            _closing.AddRange(column.Options.ClausesExcept("generated").Select(setting => $"{Alter()} SET {setting}"));
            _closing.AddRange(parameters.Count == 0 ? [] : [$"{Alter()} SET {Parenthesized(parameters)}"]);
        }

        if (column.Comment is not null)
        {
            _closing.Add($"COMMENT ON COLUMN {NameOf(relation)}.{Quote(column.Name)} IS {SqlSpeller.Literal(column.Comment)}");
        }
    }
}
