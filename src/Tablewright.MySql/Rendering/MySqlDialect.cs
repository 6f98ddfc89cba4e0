using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.MySql.Execution;
using Tablewright.MySql.Values;
using Tablewright.MySql.Writes;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>What MySQL 8 and MariaDB 10.11 have in common.</summary>
internal sealed class MySqlDialect : Dialect
{
    public static MySqlDialect Instance { get; } = new();

    public override string Name => "MySQL";

    public override Features Features => Features.Rollup | Features.RowLocks | Features.DeleteUsing | Features.DefaultInValues;

    public override int MaxParameters => 65_535;

    public override int MaxNameBytes => 64;

    public override bool NullsAreLargest => false;

    public override string NoLimit => " LIMIT 18446744073709551615";

    public override char Quote => '`';

    public override bool ScansSeveralRanges => true;

    /// <summary>What stands in the text for a list, until the driver puts its values there.</summary>
    public static string ListPlaceholder(string name) => $"({name} /* list */)";

    public override SqlType<T>? FindType<T>() => MySqlTypeLookup.Find<T>();

    public override string? TemplateOf(Function function) =>
        function.OnlyOn is null && MySqlFunctions.Templates.TryGetValue(function.Name, out var template)
            ? template
            : base.TemplateOf(function);

    public override Node Adapt(Node node, SqlWriter sql) => node switch
    {
        FunctionNode { Arguments: [var tested, SubqueryNode rows] } test when test.Is(Functions.InQuery) =>
            InQueries.Adapt(tested, rows.Query, sql, sql.IsRequired(test)),
        FunctionNode { Arguments: [SubqueryNode rows] } test when test.Is(Functions.Exists) =>
            SubqueryRewrites.Exists(test, rows.Query, sql),
        _ => WholeDecimals.Adapt(MySqlFunctions.Adapt(node)),
    };

    public override CallSyntax Adapt(CallSyntax call) => WholeDecimals.Adapt(call);

    public override StatementNode Adapt(StatementNode statement, SqlWriter sql) => statement switch
    {
        SelectNode select when sql.IsSent => SelectRewrites.Adapt(select, sql),
        SelectNode select => WholeDecimals.Adapt(SelectRewrites.Adapt(select, sql)),
        SetNode { IsRecursive: true } set => SelectRewrites.Widen(set),
        ValuesNode values => new PlainStatement(AsUnion(values)) { IsWrite = false },
        InsertNode or UpdateNode or DeleteNode => WriteStatements.Of((WriteNode)statement),
        PlainStatement { Outputs.Count: > 0 } call => ProcedureCalls.WithVariables(call),
        _ => statement,
    };

    public override Node SortValue(IExpr key) =>
        key.Node is ColumnNode { Source: TableNode } ? key.Node : LabelOrder.RankOf(key.Node, key.SqlType) ?? GroupValue(key.Node);

    // The driver writes a value into the text, where a number would stand for the column at that place.
    public override Node GroupValue(Node key) => IsLiteral(key) ? Functions.Coalesce.Of(key) : key;

    public override Node? Beyond(SortKey key, ParameterNode last) => LabelOrder.Beyond(key, last);

    /// <summary>Text in a derived table would insist on the connection's collation. Beside a column it takes that one's.</summary>
    public override Node ComparedLike(Node value, IExpr model)
    {
        if (model.SqlType.Innermost is not (StoredType<string> or StoredType<Guid>)
            || model.Node.TableColumn() is not { Source: TableNode table } column)
        {
            return value;
        }

        var source = new TableNode(null, table.Schema, table.TableName, "_like");
        var nothing = new SelectNode([Sql.Literal<string>(new ColumnNode(source, column.Name, canBeNull: true))])
        {
            From = [new(source)],
            Where = Functions.False,
        };
        return Functions.Coalesce.Of(value, new SubqueryNode(nothing));
    }

    // MariaDB can read the table itself, and passes over these comments. The limit keeps MySQL from merging the copy away.
    public override void WriteCopy(SqlWriter sql, TableNode table) =>
        sql.Write("/*!80000 (SELECT * FROM */ ").WriteName(table.Schema, table.TableName).Write($" /*!80000{NoLimit}) */");

    public override void WriteParameter(SqlWriter sql, string placeholder, ParameterNode parameter)
    {
        var name = string.Concat("@p", placeholder.AsSpan(1));
        if (parameter.IsList)
        {
            sql.Write(ListPlaceholder(name));
        }
        else if (sql.IsNullValue(parameter) && IsExactNumber(parameter.TypeIn(this)))
        {
            // The driver writes a bare NULL, which would make a double of any sum that it is in.
            sql.Write("CAST(").Write(name).Write(" AS SIGNED)");
        }
        else
        {
            base.WriteParameter(sql, name, parameter);
        }
    }

    public override (string Before, string After) AroundList(bool isNegated, SqlType type) => (isNegated ? "NOT IN " : "IN ", "");

    public override void WriteExcluded(SqlWriter sql, string column) => sql.Write("VALUES(").WriteName(column).Write(")");

    public override void WriteRollup(SqlWriter sql, SelectNode select) =>
        (select.GroupBy is [] ? sql : throw new InvalidQueryException("MySQL has no ROLLUP of only some keys. Put all of them in Rollup."))
            .WriteList([.. select.Rollup.Select(key => PlaceOf(key, select) ?? GroupValue(key))]).Write(" WITH ROLLUP");

    // Only the old words lock on both servers, and only MariaDB lets NOWAIT follow them. Each runs just its own comment.
    public override string LockClause(RowLock rowLock) => rowLock switch
    {
        { Of.Length: > 0 } => throw new InvalidQueryException("MySQL has no locks of chosen tables. Read the others in subqueries."),
        { IsExclusive: true } => " FOR UPDATE",
        { Wait: LockWait.NoWait or LockWait.SkipLocked } => " /*M! LOCK IN SHARE MODE */ /*!80001 FOR SHARE */",
        _ => " LOCK IN SHARE MODE",
    };

    public override void WriteNested(SqlWriter sql, DerivedNode rows, Action writeFrom)
    {
        var select = sql.Prepare((SelectNode)rows.Body, needsValues: true);
        if (NestedQuery.CollectsFromCommonTable(select))
        {
            sql.WriteSelfContained(NestedQuery.Aggregate(select));
        }
        else
        {
            sql.Write(NestedQuery.Aggregate(select));
        }
    }

    public override DbDataReader OpenNested(DbDataReader reader, int ordinal) => reader.GetValue(ordinal) switch
    {
        List<object[]> rows => new StoredRows(rows),
        var text => new StoredRows(NestedText.Parse(new MySqlValue(text).ToText())),
    };

    public static bool IsLiteral(Node value) => OrNullNode.Unwrap(value) switch
    {
        FunctionNode { Arguments: [var only] } => IsLiteral(only),
        var other => other is ParameterNode,
    };

    private static bool IsExactNumber(SqlType type) =>
        type.Innermost is StoredType<decimal> or StoredType<long> or StoredType<int> or StoredType<short>;

    /// <summary>MariaDB does not match a key that has AND or OR with its selected twin, which then has a value in totals.</summary>
    private static FunctionNode? PlaceOf(Node key, SelectNode select) =>
        select.Fields.ToList().FindIndex(field => Equivalence.ByObject.AreOne(field.Node, key)) is >= 0 and var at && key is not ColumnNode
            ? SqlParts.Template($"{at + 1}")
            : null;

    private static FragmentNode AsUnion(ValuesNode values) => new SqlParts().Add(values.Rows, " UNION ALL ", static (sql, row) =>
        sql.Add("SELECT ")
            .Add(row.Index(), ", ", static (list, value) =>
                list.Add(WholeDecimals.Of(value.Item)).Add($" AS {DerivedNode.ColumnName(value.Index)}")))
        .ToNode();
}
