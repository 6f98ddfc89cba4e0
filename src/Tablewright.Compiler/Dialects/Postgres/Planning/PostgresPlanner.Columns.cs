using System.Text.RegularExpressions;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Printing;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

// The columns of tables. A change to a parent reaches its children, which are then compared as they have become.
internal sealed partial class PostgresPlanner
{
    /// <summary>The columns whose DROP waits for what depends on them.</summary>
    private readonly HashSet<ColumnId> _leaving = [];

    /// <summary>The ids of the goal's routines whose bodies have been searched for what they need.</summary>
    private readonly HashSet<int> _run = [];

    private bool IsLeaving(DbObject table, int column) => _leaving.Contains(new(table.Id, column));

    private bool IsInherited(RelationObject table, ColumnState column) =>
        table.Parents.Any(parent => Now.Store.Relation(parent).Find(column.Name) is not null);

    private bool NeedsValues(ColumnState column) => column is { Expression: null, IsIdentity: false }
        && new DataTypes(Goal.Store).Of(column.Type) is { HasDefault: false } type
        && (column.NotNull is { IsUnchecked: false } || type.ForbidsNull);

    private void AlterColumn(RelationObject table, ColumnState column, string change, bool only = false) =>
        Write(ColumnAlteration(table, column, change, only));

    private string ColumnAlteration(RelationObject table, ColumnState column, string change, bool only = false) => Words(
        "ALTER", KindOf(table), only && Now.Store.ChildrenOf(table.Id).Count > 0 ? "ONLY" : null, NameOf(table),
        "ALTER COLUMN", Quote(column.Name), change);

    /// <summary>Takes away what would block the changes to a table's columns.</summary>
    private void PrepareColumns(RelationObject table, RelationObject wanted)
    {
        foreach (var column in table.Columns.Where(column => column.IsComputed && !IsInherited(table, column)))
        {
            if (wanted.Find(column.Name) is { IsComputed: false })
            {
                StopComputing(table, column);
            }
        }

        // In a family the columns have to agree at each step, so one that goes cannot wait.
        var isInFamily = table.Parents.Count + wanted.Parents.Count + Now.Store.ChildrenOf(table.Id).Count
            + Goal.Store.ChildrenOf(wanted.Id).Count > 0;
        DropColumns(table, column => wanted.Find(column.Name) is not { } other ? isInFamily
            : other.IsComputed && (Now.FillingOf(column), Now.TypeOf(column)) != (Goal.FillingOf(other), Goal.TypeOf(other)));

        foreach (var column in Now.Store.Relation(table.Id).Columns)
        {
            if (wanted.Find(column.Name) is { } other && Now.TypeOf(column) != Goal.TypeOf(other))
            {
                var isAlike = Conversions.AreAlike(column.Type, TypeLike(other.Type));
                Clear(table, (user, use) => Reads(user, use, column) && user switch
                {
                    ConstraintObject key => !isAlike && (key.Kind == ConstraintKind.ForeignKey || key.Kind == ConstraintKind.Exclusion
                        || key.Texts.Any() || key.Parts.Any(part => part.Suffix.Length > 0)),
                    _ => user is not RelationObject { Kind: ObjectKind.Sequence },
                });
            }
        }
    }

    /// <summary>Makes a computed column a plain one with the same values. A virtual one has to be stored for that.</summary>
    private void StopComputing(RelationObject table, ColumnState column)
    {
        if (column.Options.Clause("generated") != "STORED")
        {
            var stored = Now.Writer.ColumnOf(table, column with { Options = [Option.Of("generated", "stored")] });
            DropColumn(table, column);
            Alter(table, "ADD COLUMN", stored);
        }

        AlterColumn(table, column, "DROP EXPRESSION");
    }

    /// <summary>Of a rule it is not known which columns it reads.</summary>
    private static bool Reads(DbObject user, Dependency use, ColumnState column) =>
        use.TargetColumn == column.Number || user is OpaqueObject { Kind: "rule" };

    /// <summary>A type of the goal as the database has it, or the unknown type.</summary>
    private TypeRef TypeLike(TypeRef type) => type.Id <= 0 ? type : type with { Id = Now.Find(Goal, Goal.Store.Find(type.Id)!)?.Id ?? 0 };

    private void DropColumns(RelationObject table, Func<ColumnState, bool> goes)
    {
        foreach (var number in Now.Store.Relation(table.Id).Columns.Where(goes).Select(column => column.Number).ToList())
        {
            if (Now.Store.Relation(table.Id) is var present && present.Find(number) is { } column && !IsInherited(present, column))
            {
                DropColumn(present, column);
            }
        }
    }

    private void DropColumn(RelationObject table, ColumnState column)
    {
        var family = Now.Store.FamilyOf(table).Where(member => member.Find(column.Name) is not null).ToList();
        bool Keeps(RelationObject member) => !column.IsComputed && Goal.Find(Now, member)?.Find(column.Name) is { IsComputed: false };
        var only = !table.IsPartitioned && family.Skip(1).Any(Keeps);
        foreach (var member in only ? [table] : family)
        {
            var own = member.Find(column.Name)!;
            _leaving.Add(new(member.Id, own.Number));
            Clear(member, (user, use) => Reads(user, use, own));
        }

        var isField = table.Kind == ObjectKind.Type;
        Write("ALTER", KindOf(table), only ? "ONLY" : null, NameOf(table), isField ? "DROP ATTRIBUTE" : "DROP COLUMN", Quote(column.Name));
        foreach (var child in Now.Store.ChildrenOf(table.Id).Where(child => !Keeps(child)))
        {
            DropColumns(child, other => other.Name == column.Name);
        }
    }

    private void EnsureColumn(RelationObject wanted, ColumnState column)
    {
        if (Now.Find(Goal, wanted)!.Find(column.Name) is null)
        {
            AddColumn(wanted, column);
        }

        // Each step sees the column as the one before has left it.
        Action<RelationObject, ColumnState, RelationObject, ColumnState>[] steps =
            [DropIdentity, SetType, SetDefault, SetNotNull, SetIdentity];
        foreach (var step in steps)
        {
            var table = Now.Find(Goal, wanted)!;
            step(table, table.Find(column.Name)!, wanted, column);
        }
    }

    /// <summary>A column as CREATE TABLE and ADD COLUMN take it. A default that cannot be had yet is left for later.</summary>
    private string DefinitionOf(RelationObject wanted, ColumnState column)
    {
        if (IsSerial(wanted, column))
        {
            return $"{Quote(column.Name)} {(column.Type.Is("int2") ? "smallserial" : column.Type.Is("int4") ? "serial" : "bigserial")}";
        }

        // The name of a NOT NULL does not count, so another column may still have it.
        if (column.NotNull is { } notNull && Now.Find(Goal, wanted)?.Columns.Any(other => other.NotNull?.Name == notNull.Name) == true)
        {
            var usual = Identifiers.Choose(wanted.Name, [column.Name], "not_null", _ => false);
            column = column with { NotNull = notNull with { Name = usual } };
        }

        return Goal.Writer.ColumnOf(wanted, column.Default is null || IsReady(column.Default) ? column : column with { Expression = null });
    }

    private void AddColumn(RelationObject wanted, ColumnState column)
    {
        if (!IsSerial(wanted, column))
        {
            EnsureForRunning(column.Expression?.Uses.Select(use => Goal.Store.Find(use.Target)).NotNull() ?? []);
        }

        var table = Now.Find(Goal, wanted)!;
        var hasRows = Start.Store.Find(table.Id) is not null && !PostgresWriter.IsForeign(table);
        var lacksDefault = column.Default is not null && !IsSerial(wanted, column) && !IsReady(column.Default);
        var isUnfilled = hasRows && (NeedsValues(column) || lacksDefault);

        // The engine gives no identity to a column that children get too.
        var isPlain = column.IsIdentity && !table.IsPartitioned && Now.Store.ChildrenOf(table.Id).Count > 0;
        var added = isPlain ? column with { Generation = Generation.None, Expression = null } : column;
        Alter(table, "ADD COLUMN", DefinitionOf(wanted, isUnfilled || isPlain ? added with { NotNull = null } : added));
        if (isUnfilled || isPlain)
        {
            Decide(Decisions.Values(NameOf(table), Quote(column.Name)));
        }
    }

    /// <summary>A default runs at once for the rows that are there, so what the bodies of its functions name has to be there too.</summary>
    private void EnsureForRunning(IEnumerable<DbObject> used)
    {
        foreach (var item in used.Where(item => item.Id > 0).ToList())
        {
            Ensure(item);
            if (item is RoutineObject { Body: { } body } && _run.Add(item.Id))
            {
                var words = Regex.Matches(body.Source[body.Span], @"\w+").Cast<Match>().Select(word => word.Value);
                EnsureForRunning(words.SelectMany(word => new[] { word, Ascii.ToLower(word) }).Distinct()
                    .SelectMany(Goal.Store.Named<DbObject>)
                    .Where(named => named is RoutineObject or TypeObject or RelationObject { IsView: false }));
            }
        }
    }

    private void SetType(RelationObject table, ColumnState old, RelationObject wanted, ColumnState column)
    {
        if (Now.TypeOf(old) == Goal.TypeOf(column) || IsInherited(table, old))
        {
            return;
        }

        var (conversions, type) = (new Conversions(Now), TypeLike(column.Type));
        var value = type.IsKnown ? conversions.Using(Quote(old.Name), old.Type, type) : null;
        var family = Now.Store.FamilyOf(table);
        var hasDefault = family.Exists(member => member.Find(old.Name) is { IsIdentity: false, Default: not null });
        if (hasDefault && !Conversions.AreAlike(old.Type, type))
        {
            AlterColumn(table, old, "DROP DEFAULT");
        }

        if (type.IsKnown && !conversions.IsKnown(old.Type, type))
        {
            Decide($"No cast leads from {Now.Writer.TypeOf(old.Type)} to {Now.Writer.TypeOf(type)}. Put the right conversion after USING.");
        }

        AlterColumn(table, old, Words(
            "TYPE", Goal.Writer.TypeOf(column.Type), PostgresWriter.CollationOf(column), value is null ? null : $"USING {value}"));
    }

    private void SetDefault(RelationObject table, ColumnState old, RelationObject wanted, ColumnState column)
    {
        if (old.Generation != Generation.None || column.IsComputed || Now.FillingOf(old) == Goal.FillingOf(column))
        {
            return;
        }

        if (column is not { IsIdentity: false, Default: { } value })
        {
            AlterColumn(table, old, "DROP DEFAULT");
        }
        else if (IsReady(value))
        {
            AlterColumn(table, old, $"SET {Goal.Writer.DefaultOf(value, column.Type)}");
            CountPastValues(wanted, column);
        }
    }

    private void SetNotNull(RelationObject table, ColumnState old, RelationObject wanted, ColumnState column)
    {
        if (old.NotNull?.IsUnchecked == column.NotNull?.IsUnchecked)
        {
            return;
        }

        if (column.NotNull is { IsUnchecked: false })
        {
            var only = Goal.Store.ChildrenOf(wanted.Id).Exists(child => child.Find(column.Name)?.NotNull is null);
            if (!RequiresOnline(table, column))
            {
                AlterColumn(table, old, "SET NOT NULL", only);
            }

            return;
        }

        if (old.NotNull is not null)
        {
            AlterColumn(table, old, "DROP NOT NULL");
        }

        if (column.NotNull is { } notNull)
        {
            Alter(table, "ADD CONSTRAINT", Quote(notNull.Name), "NOT NULL", Quote(column.Name), "NOT VALID");
        }
    }
}
