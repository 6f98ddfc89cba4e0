using System.Globalization;
using Tablewright.Tree;

namespace Tablewright.Rendering;

// SELECT, set operations and VALUES.
internal sealed partial class SqlWriter
{
    /// <summary>What becomes of the columns of a statement.</summary>
    private enum FieldUse
    {
        /// <summary>The application reads them.</summary>
        Sent,

        /// <summary>Another query reads them by name.</summary>
        Named,

        /// <summary>Another statement takes them by position.</summary>
        Inner,

        /// <summary>An expression uses them, to which NULL is a value like any other.</summary>
        Tested,
    }

    private SqlWriter WriteStatement(StatementNode statement, FieldUse use)
    {
        var outer = _level;
        _level = default;
        foreach (var table in statement.With)
        {
            NameOfCommon(table);
        }

        _defersCommonTables |= statement is WriteNode && !Dialect.Has(Features.WithBeforeWrites);
        switch (Dialect.Adapt(statement))
        {
            case SelectNode select:
                WriteSelect(use == FieldUse.Sent ? ConvertingLast(select) : select, use);
                break;
            case SetNode set:
                WriteSetOperand(set.Left, use).Write(" ").Write(set.Operator).Write(" ").WriteSetOperand(set.Right, FieldUse.Inner);
                break;
            case ValuesNode values:
                Write("SELECT ").WriteList(
                    [.. values.Rows[0].Select((_, i) => $"column{i + 1} AS {DerivedNode.ColumnName(i)}")],
                    static (sql, item) => sql.Write(item));
                Write(" FROM (VALUES ")
                    .WriteList(values.Rows, static (sql, row) => sql.Write("(").WriteList(row).Write(")")).Write(") AS v");
                break;
            case PlainStatement plain:
                _isWrite |= plain.IsWrite;
                _level.Upserted = plain.Upserted;
                WriteFragment(plain.Text);
                break;
            case WriteNode write:
                _isWrite = true;
                WriteWrite(write, use);
                break;
        }

        _level = outer;
        return this;
    }

    /// <summary>
    /// DISTINCT and ORDER BY must see values before they are converted for sending, so that is done in a query around them.
    /// </summary>
    private SelectNode ConvertingLast(SelectNode select) =>
        select.IsDistinct && select.Fields.Any(field => field.TypeIn(Dialect).WrapsSelected)
            ? SortingAgain(Around(select), select)
            : select;

    /// <summary>Not every engine keeps the order of a derived table.</summary>
    private static SelectNode SortingAgain(SelectNode outer, SelectNode inner) =>
        outer.From[0].Source is DerivedNode rows && Array.TrueForAll(inner.OrderBy, key => rows.IndexOf(key.Value.Node) >= 0)
            ? outer with { OrderBy = inner.OrderBy, Combined = rows }
            : outer;

    private static SelectNode Around(SelectNode select)
    {
        var inner = new DerivedNode("q", select.Fields, select);
        return new(inner.AllColumns()) { From = [new(inner)] };
    }

    /// <summary>SQLite allows no parentheses around an operand, so one with clauses of its own becomes a derived table.</summary>
    private SqlWriter WriteSetOperand(SelectNode select, FieldUse use) =>
        WriteStatement(select is { OrderBy: [], Limit: null, Offset: null, Lock: null } ? select : Around(select), use);

    private void WriteSelect(SelectNode select, FieldUse use)
    {
        var start = Enter(select.From);
        _level.Keyed = select is { IsDistinct: false, DistinctOn: [], GroupBy: [], Rollup: [], Combined: null } ? null : select;
        Write(select.IsDistinct ? "SELECT DISTINCT " : "SELECT ");
        if (select.DistinctOn.Length > 0)
        {
            Dialect.Require(Features.DistinctOn, "DISTINCT ON", "Filter on RowNumber().Over(...) in a derived table.");
            Write("DISTINCT ON (").WriteList(select.DistinctOn).Write(") ");
        }

        WriteFields(select.Fields, use);
        if (select.From.Length > 0)
        {
            Write(" FROM ").WriteFrom(select.From, start);
        }

        WriteClause(" WHERE ", select.Where);
        WriteGroupBy(select);
        WriteClause(" HAVING ", select.Having);
        WriteOrderBy(" ORDER BY ", select.OrderBy);
        WriteLimit(select.Limit);
        Write(select is { Limit: null, Offset: not null } ? Dialect.NoLimit : "").WriteClause(" OFFSET ", select.Offset);
        if (select.Lock is { } rowLock)
        {
            WriteLock(rowLock);
        }

        Leave(start);
    }

    /// <summary>The one value that goes in the text. Not knowing it, PostgreSQL would plan a prepared statement anew each time.</summary>
    private void WriteLimit(Node? limit)
    {
        if (limit is ValueNode<int> count)
        {
            _text.Append(CultureInfo.InvariantCulture, $" LIMIT {count.Value}");
        }
        else
        {
            WriteClause(" LIMIT ", limit);
        }
    }

    private void WriteFields(IReadOnlyList<IExpr> fields, FieldUse use)
    {
        for (var i = 0; i < fields.Count; i++)
        {
            var value = fields[i].Node;
            Write(i == 0 ? "" : ", ");
            _level.NeedsValue = use != FieldUse.Tested && !value.CanBeNull;
            if (use == FieldUse.Sent)
            {
                fields[i].TypeIn(Dialect).WriteSelected(this, value, isNested: false);
            }
            else
            {
                Write(value).Write(use == FieldUse.Named ? $" AS {DerivedNode.ColumnName(i)}" : "");
            }
        }

        _level.NeedsValue = false;
    }

    private void WriteNestedField(IExpr field)
    {
        _level.NeedsValue = !field.Node.CanBeNull;
        field.TypeIn(Dialect).WriteSelected(this, field.Node, isNested: true);
        _level.NeedsValue = false;
    }

    private void WriteGroupBy(SelectNode select)
    {
        if (select is { GroupBy: [], Rollup: [] })
        {
            return;
        }

        Write(" GROUP BY ").WriteList(select.GroupBy);
        if (select.Rollup.Length > 0)
        {
            Dialect.Require(Features.Rollup, "ROLLUP", "Add the totals with UnionAll.");
            Dialect.WriteRollup(this, select);
        }
    }

    private void WriteLock(RowLock rowLock)
    {
        Dialect.Require(Features.RowLocks, "row locks", "A transaction that writes locks the whole database.");
        _isWrite = true;
        Write(Dialect.LockClause(rowLock)).Write(rowLock.Of.Length > 0 ? " OF " : "");
        WriteList(rowLock.Of, static (sql, source) => sql.WriteName(sql.IndexInScope(source) is >= 0 and var index
            ? sql._scope[index].Alias
            : throw new InvalidQueryException($"'{source.Name}' is to be locked, but is not in FROM.")));
        Write(rowLock.Wait switch { LockWait.NoWait => " NOWAIT", LockWait.SkipLocked => " SKIP LOCKED", _ => "" });
    }
}
