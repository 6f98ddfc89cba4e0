using System.Runtime.CompilerServices;
using Tablewright.Infrastructure;
using Tablewright.Reading;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

/// <summary>The words that statements and expressions start with. Import them with <c>using static Tablewright.Sql;</c>.</summary>
public static partial class Sql
{
    /// <summary>Starts a query of one thing: a column, an expression or a whole record.</summary>
    public static SelectQuery<T> Select<T>(Selectable<T> item) => new(item, new(item.ListFields()));

    /// <summary>Starts a query of the whole records of a table.</summary>
    public static SelectQuery<TRecord> SelectFrom<TRecord>(Table<TRecord> table)
        where TRecord : class => new(table, new(((ITable)table).AllColumns) { From = [new(((ISource)table).Source)] });

    /// <summary>Starts a query of the whole rows of a derived or common table.</summary>
    public static SelectQuery<T> SelectFrom<T>(DerivedTable<T> table) => Select(table).From(table);

    /// <summary>Starts an insert.</summary>
    public static InsertBuilder<TRecord, TInsert> InsertInto<TRecord, TInsert>(Table<TRecord, TInsert> table)
        where TRecord : class
        where TInsert : class => new(table);

    /// <summary>Starts an update.</summary>
    public static UpdateBuilder Update<TRecord, TInsert>(Table<TRecord, TInsert> table)
        where TRecord : class
        where TInsert : class => new(new(table.TableNode));

    /// <summary>Starts a delete.</summary>
    public static DeleteBuilder DeleteFrom<TRecord, TInsert>(Table<TRecord, TInsert> table)
        where TRecord : class
        where TInsert : class => new(new(table.TableNode));

    /// <summary>A value as an expression. It is sent as a parameter.</summary>
    public static Expr<T> Value<T>(T value) => Literal<T>(new ValueNode<T>(value, DefaultType<T>.Instance));

    /// <summary>A table of the values, in one column.</summary>
    public static DerivedTable<T> Values<T>(string name, params IEnumerable<T> values) =>
        ValuesOf(name, Value<T>(default!), [.. values.Select(value => new[] { Value(value).Node })]);

    /// <summary>The rows of a query as a list, which comes in the same round trip. The query may refer to the one around it.</summary>
    public static Expr<List<T>> Nested<T>(SelectQuery<T> query) =>
        new(new NestedNode(new("nested", query.Node.Fields, query.Node)), new NestedType<T>(query.Row));

    /// <summary>Whether the query has a row.</summary>
    public static Condition Exists(IQuery query) => new(Functions.Exists.Of(new SubqueryNode(query.Select)));

    /// <summary>The value of a query of one column and at most one row, or NULL if it has none. A second row is an error.</summary>
    public static Expr<T?> Scalar<T>(SelectQuery<T> query)
        where T : struct => new(OneValue(query.Node), TypeOf(query).OrNull());

    /// <inheritdoc cref="Scalar{T}(SelectQuery{T})"/>
    public static Expr<T?> Scalar<T>(SelectQuery<T?> query)
        where T : struct => new(OneValue(query.Node), TypeOf(query));

    /// <inheritdoc cref="Scalar{T}(SelectQuery{T})"/>
    public static Expr<T?> Scalar<T>(IQuery<T?> query)
        where T : class => new(OneValue(query.Select), TypeOf((SelectQuery<T?>)query));

    /// <summary>Whether all of the conditions hold. Of none at all it is true, which an update or delete refuses.</summary>
    public static Condition AllOf(params IEnumerable<Condition> conditions) =>
        conditions.Aggregate(new Condition(Functions.True, isEmpty: true), (all, next) => all && next);

    /// <summary>Whether any of the conditions holds. Of none at all it is false.</summary>
    public static Condition AnyOf(params IEnumerable<Condition> conditions) =>
        conditions.DefaultIfEmpty(new(Functions.False)).Aggregate((any, next) => any || next);

    /// <summary>In the <c>DoUpdate</c> of an upsert, the value that the insert would have given the column.</summary>
    public static Expr<T> Excluded<T>(Column<T> column) => column.Apply(Functions.Excluded);

    /// <summary>An expression in plain SQL. A NULL where <typeparamref name="T"/> is a value type without one is an error.</summary>
    public static Expr<T> Fragment<T>(SqlInterpolation sql) => Literal<T>(sql.ToNode(isExpression: true));

    /// <summary>A statement in plain SQL that returns no rows.</summary>
    public static Command Statement(SqlInterpolation sql) => new PlainCommand(sql.ToNode(isExpression: false));

    /// <summary>A statement in plain SQL that returns one column.</summary>
    public static Query<T> Statement<T>(SqlInterpolation sql) => Statement(Literal<T>(new OrNullNode(Functions.True)), sql);

    /// <summary>A statement in plain SQL whose columns are, in order, those of a table or a <c>Row(...)</c>.</summary>
    public static Query<T> Statement<T>(Selectable<T> row, SqlInterpolation sql) =>
        new FinishedQuery<T>(row, new PlainStatement(sql.ToNode(isExpression: false)));

    /// <summary>Text for a hole of plain SQL that is spliced in unchecked. Never give it text that a user can influence.</summary>
    public static UnsafeSql UnsafeRaw(string sql) => new(sql);

    /// <summary>A table or view that is known only at run time. Its names are quoted, so they stay names.</summary>
    public static DynamicTable TableNamed(string name, string? schema = null) => new(new(null, schema, name, null));

    internal static Expr<T> Literal<T>(Node node) => new(node, DefaultType<T>.Instance);

    /// <summary>The expression, or NULL for a null, which must never become the default of a value type.</summary>
    internal static Expr<T> OrNullValue<T>(Expr<T>? value) => value ?? Literal<T>(DefaultType<T>.Instance.Retype(Typing.Null()));

    /// <summary>The condition that the values are a row of the query, with each in one type with its column.</summary>
    internal static Condition InQuery(IReadOnlyList<IExpr> values, SelectNode query)
    {
        var tested = new Node[values.Count];
        foreach (var (index, value) in values.Index())
        {
            var field = query.Fields[index];
            Span<Node> nodes = [value.Node, field.Node];
            var model = Typing.Unify([value, field], nodes, Use.Tested);
            (tested[index], query) = (nodes[0], nodes[1] == field.Node ? query : query.WithField(index, model.WithNode(nodes[1])));
        }

        return new(Functions.InQuery.Of(tested is [var only] ? only : Functions.Row.Of(tested), new SubqueryNode(query)));
    }

    internal static SubqueryNode SingleColumn(SelectNode query) => query.Fields.Count == 1
        ? new(query)
        : throw new InvalidQueryException($"This subquery has {query.Fields.Count} columns, but must have one.");

    private static SubqueryNode OneValue(SelectNode query) => new(SingleColumn(query).Query, isScalar: true);

    private static SqlType<T> TypeOf<T>(SelectQuery<T> query) => query.Node.Fields is [Expr<T> field] && query.Row is not IMapped
        ? field.Type
        : throw new InvalidQueryException("A scalar subquery must select one expression, without Map.");

    private static DerivedTable<T> ValuesOfRows<T>(string name, RowValue<T> row, IEnumerable<T> rows)
        where T : struct, ITuple =>
        ValuesOf(name, row, [.. rows.Select(values => row.AsOperands(values).Select(value => value.Node).ToArray())]);

    private static DerivedTable<T> ValuesOf<T>(string name, Selectable<T> row, List<Node[]> rows)
    {
        // The engines have no empty VALUES.
        var fields = row.ListFields();
        return new(row, new(name, fields, rows.Count > 0 ? new ValuesNode(rows) : new SelectNode(fields) { Where = Functions.False }));
    }
}
