using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.MySql.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.MySql.Binding.MySqlValue>;

namespace Tablewright.Compiler.MySql.Binding;

/// <summary>The type of a value and, if it is a table's column unchanged, that column: only then does it keep an ENUM type.</summary>
internal sealed record MySqlValue(DataType Type, string? Table = null, ColumnState? Column = null);

/// <summary>Types one query. This part finds its sources and names its columns.</summary>
/// <param name="database">The tables as they are now.</param>
/// <param name="views">The columns of the views.</param>
/// <param name="source">The text of the query.</param>
/// <param name="visible">The columns of each table that a stored query can see, or null for a new query.</param>
internal sealed partial class MySqlBinder(
    MySqlDatabase database, ViewColumns views, SourceText source, IReadOnlyDictionary<string, string[]>? visible = null)
    : QueryBinder<MySqlValue>(TableState.Names)
{
    private const int LongestName = 64;

    /// <summary>The columns of each table that the query reads.</summary>
    public Dictionary<string, string[]> Seen { get; } = [];

    protected override MySqlValue UnknownType => new(DataType.Unknown);

    protected override bool RightJoinSwapsSides => true;

    /// <summary>Binds the query of a view or a new table, whose columns need different names of a legal length.</summary>
    public IReadOnlyList<Field> BindNamed(Query query, IReadOnlyList<Name> aliases)
    {
        var columns = Rename(BindQuery(query), aliases);
        if (aliases.Count > 0 && aliases.Count < columns.Count)
        {
            throw SchemaException.Rejected(
                $"{aliases.Count} column names are given, but there are {columns.Count} columns.", aliases[0].Span);
        }

        var taken = new HashSet<string>(TableState.Names);
        return
        [
            .. columns.Select((column, i) =>
            {
                var name = column.Name is "" or { Length: > LongestName } or [.., ' '] ? $"Name_exp_{i + 1}" : column.Name;
                var isAutomatic = aliases.Count == 0 && column.Computation is { } value && name == NameOf(value);
                var others = isAutomatic
                    ? Enumerable.Range(0, columns.Count).Select(n => n == 0 ? $"My_exp_{name}" : $"My_exp_{n}_{name}")
                    : [];
                return others.Prepend(name).FirstOrDefault(taken.Add) is { } free
                    ? column with { Name = free }
                    : throw new SchemaException(SchemaRules.Duplicate, $"Two columns are named '{name}'. Give one an alias.", column.Span);
            }),
        ];
    }

    protected override MySqlValue Unify(IReadOnlyList<MySqlValue> types) => new(MySqlTypes.Unify(types.Select(value => value.Type)));

    protected override string NameOf(Expression expression) => expression switch
    {
        Literal { Kind: LiteralKind.String } literal => literal.Text.TrimStart(),
        Literal { Kind: LiteralKind.Null or LiteralKind.Boolean } literal => literal.Text.ToUpperInvariant(),
        Literal { Kind: LiteralKind.Number } literal => literal.Text,
        _ => source[expression.Span],
    };

    protected override string NameOf(ColumnReference reference, Field column) => reference.Name.Last.Text;

    protected override IReadOnlyList<Field> Settle(IReadOnlyList<Field> columns) => columns;

    protected override void NoteUse(Field column, Name? name)
    {
    }

    protected override Source<MySqlValue> BindTable(ObjectName name)
    {
        if (MySqlDatabase.IsSystem(name))
        {
            throw new SchemaException(SchemaRules.NotFollowed, $"The columns of '{name}' are not known, so this is left out.", name.Span);
        }

        var relation = database.Require(name);
        var columns = relation is ViewState view ? views.Of(view, name.Span) : ColumnsOf(database.RequireTable(name));
        Seen[relation.Name] = [.. columns.Select(column => column.Name)];
        if (visible is not null && visible.TryGetValue(relation.Name, out var names))
        {
            columns = [.. names.Select(old => columns.FirstOrDefault(column => TableState.Names.Equals(column.Name, old))).NotNull()];
        }

        return new(relation.Name, [.. columns.Select(column => column with { Computation = null })]);
    }

    protected override Source<MySqlValue> BindFunctions(FunctionSource functions, Scope<MySqlValue> scope)
    {
        var (document, columns) = functions.Calls[0];
        BindExpression(document, scope);
        return new(null, [.. columns.Select(column => new Field(column.Name.Text, new(TypeOf(column.Type)), Nullness.Maybe))]);
    }

    private static List<Field> ColumnsOf(TableState table) =>
    [
        .. table.Columns.Select(column =>
            new Field(column.Name, new(column.Column.Type, table.Name, column), Nullness.NeverIf(!column.Column.IsNullable))
            {
                IsHidden = column.IsInvisible,
            }),
    ];
}
