using Tablewright.Compiler.Dialects.MySql.Binding;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Diff;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Replay;

/// <summary>
/// Makes the public catalog. The engine lets a change break a view or an unchecked foreign key, so they are checked here.
/// </summary>
internal sealed class MySqlSnapshot : CatalogSnapshot
{
    // A server on Linux tells tables apart by letter case.
    private static readonly Spellings Names = new(StringComparer.Ordinal, MySqlSession.Names);

    private readonly MySqlSession _session;
    private readonly Dictionary<QualifiedName, EnumType> _enums = [];

    public MySqlSnapshot(MySqlSession session)
        : base(session, new(session.Store, MySqlParser.Quote)) => _session = session;

    protected override Spellings Spellings => Names;

    protected override string TextType => "char";

    protected override bool MayWrite(RoutineObject routine) => routine.Options.Clause("data access") is not ("NO SQL" or "READS SQL DATA");

    protected override IEnumerable<RoutineObject> InOrder(IEnumerable<RoutineObject> routines) =>
        routines.OrderBy(routine => routine.Name, StringComparer.Ordinal).ThenBy(routine => routine.Kind);

    protected override IEnumerable<EnumType> EnumsOf(IEnumerable<TypeObject> types) =>
        _enums.Values.OrderBy(type => type.Name.Name, StringComparer.Ordinal);

    protected override EquatableArray<Column> ColumnsOf(RelationObject table) =>
        table.Columns.Select(column => ColumnOf(column) with { Type = TypeOf(table, column) }).ToEquatableArray();

    protected override IEnumerable<Column> ColumnsOfView(RelationObject view) =>
        from column in MySqlBinder.ColumnsOf(_session, view, view.View!.Span)
        let value = column.Type
        let type = value is { Table: not null, Column: not null } ? TypeOf(value.Table, value.Column) : MySqlTypes.ForColumn(value.Type)
        let location = view.Definition!.Source.Locate(column.Span)
        select Checked(view, new(column.Name, type, !column.Nulls.IsNeverNull(_ => false), location));

    protected override (QualifiedName Table, EquatableArray<string> Columns) TargetOf(RelationObject table, ConstraintObject key)
    {
        var (name, columns) = (NamedTarget)key.Target!;
        var target = _session.FindTable(name);
        var missing = target is null ? name
            : columns.FirstOrDefault(column => target.Find(column) is null) is { } column ? $"{target.Name}.{column}"
            : null;
        if (missing is not null)
        {
            ReportBrokenKey(table, key, $"'{missing}', which does not exist.");
        }

        return (new(null, target?.Name ?? name), columns.Select(column => target?.Find(column)?.Name ?? column).ToEquatableArray());
    }

    /// <summary>Gives the ENUM or SET of a table's column a type of its own, which the views that select the column share.</summary>
    private DataType TypeOf(RelationObject table, ColumnState column)
    {
        var declared = column.Type.Spelled;
        if (declared.Labels.Count == 0)
        {
            return declared;
        }

        var name = new QualifiedName(null, $"{table.Name.Replace(".", "..")}.{column.Name}");
        _enums[name] = new(name, declared.Labels.Select(label => new EnumLabel(label)).ToEquatableArray(), column.Location)
        {
            IsInline = true,
            Comment = column.Comment,
        };
        var type = declared with { Kind = TypeKind.Enum, Name = name };
        return declared.Name.Name == "set" ? type with { Kind = TypeKind.Array, Element = type } : type;
    }
}
