using Tablewright.Tree;

namespace Tablewright.Rendering;

// FROM, and the columns of its sources.
internal sealed partial class SqlWriter
{
    private SourceScope _scope = new();

    /// <summary>The table being written, where its subqueries can read only a copy of it.</summary>
    private TableNode? _copied;

    /// <summary>Before a statement is written: whether it is inside another, whose sources it may refer to.</summary>
    public bool IsInSubquery => _scope.Count > 0 || _level.TakesNulls;

    /// <summary>Before a statement is written: whether the application reads its columns, and no other statement.</summary>
    public bool IsSent => _level.Use == FieldUse.Sent;

    /// <summary>Before a statement is written: whether it may fill a derived or common table whose columns have the usual names.</summary>
    public bool FillsUsualColumns => _level is { Use: not (FieldUse.Sent or FieldUse.Tested), HasOtherNames: false };

    public bool IsInScope(SourceNode source) => _scope.Contains(source);

    /// <summary>The name that a column has in the text.</summary>
    public string NameOf(ColumnNode column) => column is TypedColumnNode typed ? _typedColumns.NameOf(typed) : column.Name;

    /// <summary>The typed forms of a key of GROUP BY, which the engine does not know to go with it.</summary>
    public TypedColumnNode[] TypedFormsOf(Node key) =>
        key is ColumnNode { Source: DerivedNode table } column and not TypedColumnNode ? TypedFormsOf(column, table) : [];

    private TypedColumnNode[] TypedFormsOf(ColumnNode column, DerivedNode table) =>
    [
        .. _typedColumns.Of(table).Where(typed => typed.Name == column.Name)
            .Select(typed => new TypedColumnNode(column, typed.Model, typed.Cells)),
    ];

    private void WriteColumn(ColumnNode column)
    {
        var alias = _scope.Resolve(column, _level.NeedsValue);
        if (_level.BareTable is not { } bare || !column.Source.Is(bare))
        {
            WriteName(alias).Write(".");
        }

        WriteName(NameOf(column));
    }

    private void WriteFrom(JoinNode[] joins, int start)
    {
        var end = start + joins.Length;
        _scope.Hide(start, end, isHidden: true);
        for (var i = 0; i < joins.Length; i++)
        {
            var (source, kind, on, isLateral) = joins[i];
            QueryChecks.Check(joins[i], Dialect);
            Write(i == 0 ? "" : kind switch
            {
                JoinKind.Inner => " JOIN ",
                JoinKind.Left => " LEFT JOIN ",
                JoinKind.Right => " RIGHT JOIN ",
                JoinKind.Full => " FULL JOIN ",
                _ => " CROSS JOIN ",
            });
            Write(isLateral ? "LATERAL " : "");
            _scope.Hide(start, start + i, isHidden: !isLateral && source is not TableFunctionNode);
            if (source is TableNode table && table.TableName == _copied?.TableName)
            {
                Dialect.WriteCopy(this, table);
                Write(" AS ").WriteName(_scope.AliasAt(start + i));
            }
            else
            {
                WriteSource(source, _scope.AliasAt(start + i));
            }

            _scope.Hide(start, start + i + 1, isHidden: false);

            // A join's own condition sees the rows before any are added for those without a match.
            _scope.MarkOptional(start, start + i, JoinKind.Inner);
            WriteClause(" ON ", on);
            _scope.MarkOptional(start, start + i, kind);
        }
    }

    private void WriteSource(SourceNode source, string alias)
    {
        QueryChecks.Check(source, Dialect);
        var name = (source as TableNode)?.TableName;
        switch (source)
        {
            case TableNode table:
                WriteName(table.Schema, table.TableName);
                if (table.Schema is null)
                {
                    _tablesWithoutSchema.Add(table.TableName);
                }

                break;
            case DerivedNode { IsCommon: true } common when _defersCommonTables:
                WriteInPlace(common);
                break;
            case DerivedNode { IsCommon: true } common:
                WriteName(name = NameOfCommon(common));
                break;
            case DerivedNode derived:
                var reachable = _scope.FirstReachable;
                _scope.FirstReachable = _scope.Count;
                var use = derived.IsWrapper && _level.TakesNulls ? FieldUse.NamedAndTested : FieldUse.Named;
                Write("(").WriteStatement(_typedColumns.BodyOf(derived), use, derived.HasOtherNames).Write(")");
                _scope.FirstReachable = reachable;
                break;
            case TableFunctionNode function:
                WriteLoosely(function.Call).Write(" AS ").WriteName(alias);
                Write(" (").WriteList(function.Columns, static (sql, column) => sql.WriteName(column)).Write(")");
                return;
        }

        if (name != alias)
        {
            Write(" AS ").WriteName(alias);
        }
    }
}
