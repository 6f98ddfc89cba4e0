using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Dialects.MySql.Objects.MySqlValue>;

namespace Tablewright.Compiler.Dialects.MySql.Binding;

/// <summary>Types one query. This part finds its sources and names its columns.</summary>
/// <param name="session">The session.</param>
/// <param name="source">The text of the query.</param>
/// <param name="visible">The columns of each table that a stored query can see, or null for a new query.</param>
internal sealed partial class MySqlBinder(MySqlSession session, SourceText source, IReadOnlyList<SeenRelation>? visible = null)
    : InferringBinder<MySqlValue>(MySqlSession.Names)
{
    private const int LongestName = 64;

    /// <summary>The query is that of CREATE TABLE AS, where the engine takes no column for NOT NULL because of a condition.</summary>
    public bool MakesTable { get; init; }

    protected override MySqlValue UnknownType => new(DataType.Unknown);

    protected override bool RightJoinSwapsSides => true;

    protected override bool UsingUnifiesTypes => false;

    protected override bool ConditionsRuleOutNull => !MakesTable;

    /// <summary>The engine fixes which columns a view reads when it is made, and takes their types anew at each use.</summary>
    public static IReadOnlyList<Field> ColumnsOf(MySqlSession session, RelationObject view, Span at, bool makesTable = false)
    {
        var (text, create) = (view.Definition!, view.View!);
        return (makesTable ? session.ViewsForTables : session.Views).Of(session.Store, view, at, () => session.Log.In(text.Source, () =>
        {
            var binder = new MySqlBinder(session, text.Source, text.Seen) { MakesTable = makesTable };
            var columns = binder.BindNamed(create.Query, create.Columns);
            return columns.Count == view.Columns.Count
                ? AsSource(columns, CanBeMerged(create.Query) && view.Options.Clause("algorithm =") != "ALGORITHM = TEMPTABLE")
                : throw SchemaException.Rejected("A column that its star stood for has been dropped or renamed.", create.Query.Span);
        }));
    }

    /// <summary>An expression over the columns of a table, which follows their renames as far as it is understood.</summary>
    public static StoredSql Define(MySqlSession session, Expression value, RelationObject table)
    {
        if (value is Literal or UnparsedValue)
        {
            return session.Keep(value.Span);
        }

        var binder = new MySqlBinder(session, session.Log.Source);
        var columns = ColumnsOf(table).Select((column, i) => column with { Origin = new(table.Id, table.Columns[i].Number) });
        session.TryQuietly(() => binder.BindExpression(value, binder.ScopeOf(new(table.Name, [.. columns]) { Relation = table.Id })));
        return binder.Keep(session.Log.Source, value.Span);
    }

    /// <summary>Binds the query of a view or a new table, whose columns need different names of a legal length.</summary>
    public IReadOnlyList<Field> BindNamed(Query query, IReadOnlyList<Name> aliases)
    {
        var columns = Rename(BindQuery(query), aliases);
        if (aliases.Count > 0 && aliases.Count < columns.Count)
        {
            throw SchemaException.Rejected(
                $"{aliases.Count} column names are given, but there are {columns.Count} columns.", aliases[0].Span);
        }

        var taken = new HashSet<string>(MySqlSession.Names);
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

    protected override IReadOnlyList<Field> FinishColumns(IReadOnlyList<Field> columns) => columns;

    protected override IReadOnlyList<Field> AsSource(IReadOnlyList<Field> columns, Query query) => AsSource(columns, CanBeMerged(query));

    protected override Source<MySqlValue> BindTable(ObjectName name)
    {
        if (MySqlSession.IsSystem(name))
        {
            throw new SchemaException(SchemaRules.NotFollowed, $"The columns of '{name}' are not known, so this is left out.", name.Span);
        }

        var relation = session.RequireRelation(name);
        if (visible is null && name.Qualifier is not null)
        {
            session.WarnIfElsewhere(relation, name);
        }

        var columns = relation.IsView ? ColumnsOf(session, relation, name.Span, MakesTable) : ColumnsOf(session.RequireTable(name));
        Seen.Add(new(relation.Id, relation.Name, [.. columns.Select(column => column.Name)]));
        if (visible?.FirstOrDefault(seen => seen.Name == relation.Name)?.Columns is { } names)
        {
            columns = [.. names.Select(old => columns.FirstOrDefault(column => MySqlSession.Names.Equals(column.Name, old))).NotNull()];
        }

        return new(relation.Name, [.. columns.Select(column => column with { Computation = null })]) { Table = relation };
    }

    protected override Source<MySqlValue> BindFunctions(FunctionSource functions, Scope<MySqlValue> scope)
    {
        static Field FieldOf(DeclaredColumn column)
        {
            var name = column.Type.Name.WithLast(column.Type.Word + (column.Type.IsUnsigned ? " unsigned" : ""));
            return new(column.Name.Text, new(TypeOf(column.Type with { Name = name })), Nullness.Maybe);
        }

        var arguments = (functions.Calls[0].Call as Call)?.Arguments.Select(argument => argument.Value).ToList() ?? [];
        BindAll(arguments, scope);
        if (IsChecking)
        {
            Expect(arguments, ValueKind.Text);
        }

        return new(null, [.. functions.Calls[0].Columns.Select(FieldOf)]);
    }

    private static bool CanBeMerged(Query query) =>
        query is { Limit: null, Offset: null, Body: Select { IsDistinct: false, GroupBy: [], Having: null } select }
        && !select.Items.SelectMany(item => SyntaxWalker.Walk(item.Value, enters: node => node is not Subquery)).OfType<Call>()
            .Any(call => call.IsWindowed || MySqlFunctions.Aggregates.Contains(Ascii.ToLower(call.Name.ToString())));

    private static List<Field> AsSource(IReadOnlyList<Field> columns, bool isMerged) =>
    [
        .. from column in columns
           let value = isMerged ? column.Type with { IsMerged = true } : column.Type with { IsStored = true }
           select column with { Type = value },
    ];

    private static List<Field> ColumnsOf(RelationObject table) =>
    [
        .. table.Columns.Select(column =>
            new Field(column.Name, new(column.Type.Spelled, table, column), Nullness.NeverIf(column.NotNull is not null))
            {
                IsHidden = column.IsHidden,
            }),
    ];
}
