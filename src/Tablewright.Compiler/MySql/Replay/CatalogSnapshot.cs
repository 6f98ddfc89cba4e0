using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.MySql.Binding;
using Tablewright.Compiler.MySql.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Replay;

/// <summary>
/// Makes the public catalog. The engine lets a change break a view or an unchecked foreign key, so they are checked here.
/// </summary>
internal sealed class CatalogSnapshot(MySqlDatabase database, ReplayLog log, ViewColumns views)
{
    private readonly Dictionary<QualifiedName, EnumType> _enums = [];

    public static Routine RoutineOf(CreateRoutine create, SourceText source)
    {
        DataType TypeOf(ColumnType type) => ColumnTypes.Resolve(type, type.CharacterSet ?? "utf8mb4");
        var name = create.Routine.Name.Last;
        return new(
            new(null, name.Text),
            create.Returns is null ? RoutineKind.Procedure : create.IsAggregate ? RoutineKind.Aggregate : RoutineKind.Function,
            create.Parameters.Select(input => new Parameter(input.Name.Text, TypeOf(input.Type), input.Mode, false)).ToEquatableArray(),
            create.Returns is null ? MySqlTypes.Named("void") : TypeOf(create.Returns),
            ReturnsSet: false,
            source.Locate(name.Span))
        {
            Comment = create.Comment is "" ? null : create.Comment,
            MayWrite = create.MayWrite,
        };
    }

    public Catalog Take()
    {
        var all = database.All.Where(relation => !relation.IsTemporary).OrderBy(relation => relation.Name, StringComparer.Ordinal).ToList();
        var relations = all.Select(relation => relation switch
        {
            TableState table => RelationOf(table),
            ViewState view => RelationOf(view),
            _ => null,
        });
        return new(MySqlDialect.DialectName, DefaultSchema: null)
        {
            Relations = relations.NotNull().ToEquatableArray(),
            Enums = _enums.Values.OrderBy(type => type.Name.Name, StringComparer.Ordinal).ToEquatableArray(),
            Sequences = all.OfType<SequenceState>().Select(found => new Sequence(new(null, found.Name), false, found.Location))
                .ToEquatableArray(),
            Routines = database.Routines.Values.Select(routine => RoutineOf(routine.Definition, routine.Source))
                .OrderBy(routine => routine.Name.Name, StringComparer.Ordinal).ThenBy(routine => routine.Kind).ToEquatableArray(),
        };
    }

    /// <summary>Gives the ENUM or SET of a table's column a type of its own, which the views that select the column share.</summary>
    private DataType Name(string table, Column column)
    {
        if (column.Type.Labels.Count == 0)
        {
            return column.Type;
        }

        var name = new QualifiedName(null, $"{table.Replace(".", "..")}.{column.Name}");
        _enums[name] = new(name, column.Type.Labels.Select(label => new EnumLabel(label)).ToEquatableArray(), column.Location)
        {
            IsInline = true,
            Comment = column.Comment,
        };
        var type = column.Type with { Kind = TypeKind.Enum, Name = name };
        return column.Type.Name.Name == "set" ? type with { Kind = TypeKind.Array, Element = type } : type;
    }

    private Relation RelationOf(TableState table)
    {
        EquatableArray<string> ColumnsOf(KeyState key) => key.Columns.Select(name => table.Find(name)?.Name ?? name).ToEquatableArray();
        var columns = table.Columns.Select(column => column.Column with { Type = Name(table.Name, column.Column) });
        var keys = table.Keys.Where(key => !key.HasExpression || key.Kind == KeyKind.Primary).ToLookup(key => key.Kind);
        return new(new(null, table.Name), RelationKind.Table, columns.ToEquatableArray(), table.Location)
        {
            PrimaryKey = table.PrimaryKey is { } primary ? new(primary.Name, ColumnsOf(primary)) : null,
            UniqueKeys = keys[KeyKind.Unique].Select(key => new UniqueKey(key.Name, ColumnsOf(key))).ToEquatableArray(),
            UniqueIndexes = table.Keys.Where(key => key is { Kind: KeyKind.Unique, HasExpression: true })
                .Select(key => new UniqueIndex(key.Name, ColumnsOf(key).Append<string?>(null).ToEquatableArray(), Predicate: null))
                .ToEquatableArray(),
            ForeignKeys = keys[KeyKind.Foreign].Select(key => ForeignKeyOf(table, key, ColumnsOf(key))).ToEquatableArray(),
            Comment = table.Comment,
            FormerNames = table.FormerNames,
        };
    }

    private ForeignKey ForeignKeyOf(TableState table, KeyState key, EquatableArray<string> columns)
    {
        var target = database.FindLoosely(key.Target) as TableState;
        var missing = target is null ? key.Target
            : key.TargetColumns.FirstOrDefault(name => target.Find(name) is null) is { } column ? $"{target.Name}.{column}"
            : null;
        if (missing is not null && !log.Diagnostics.HasErrorIn(key.Location.Path))
        {
            var message = $"Writes to '{table.Name}' will fail: its foreign key refers to '{missing}', which does not exist.";
            log.Diagnostics.Add(SchemaRules.FailsWhenUsed, message, key.Location);
        }

        var targetColumns = key.TargetColumns.Select(name => target?.Find(name)?.Name ?? name);
        return new(key.Name, columns, new(null, target?.Name ?? key.Target), targetColumns.ToEquatableArray());
    }

    private Relation? RelationOf(ViewState view)
    {
        try
        {
            var columns = views.Of(view, view.Definition.Span).Select(column =>
            {
                var type = column.Type is { Table: { } table, Column: { } origin }
                    ? Name(table, origin.Column)
                    : MySqlTypes.Settle(column.Type.Type);
                var location = view.Source.Locate(column.Span);
                if (type.Kind == TypeKind.Unknown)
                {
                    log.ReportNotInferred(view.Name, column.Name, location, "char");
                }

                return new Column(column.Name, type, !column.Nulls.Holds(_ => false), location);
            });
            return new(new(null, view.Name), RelationKind.View, columns.ToEquatableArray(), view.Location)
            {
                FormerNames = view.FormerNames,
            };
        }
        catch (SchemaException error)
        {
            log.ReportUnreadableView(view.Name, error, view.Source);
            return null;
        }
    }
}
