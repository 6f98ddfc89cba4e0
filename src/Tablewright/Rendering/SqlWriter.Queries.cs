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

        /// <summary>The same, through a query around it that reads them by name.</summary>
        NamedAndTested,
    }

    /// <summary>The query as SQL can say it: checked, and with its paging in place.</summary>
    public SelectNode Settle(SelectNode select, bool needsValues)
    {
        if (select is { IsDistinct: false, Rollup: [], Having: null } && Grouping.IsPlainlyRight(select, out var hasAggregate))
        {
            return select.Seeks is [] ? select : Paging.Place(select, hasAggregate || select.GroupBy.Length > 0, Dialect, _arguments);
        }

        var grouping = new Grouping(select, IsInScope);
        var isGrouped = grouping.IsGrouped;
        var sortsOutside = select.IsDistinct && grouping.SortsByUnselected() && Dialect.Has(Features.CorrelatedDerivedTables);
        select = isGrouped ? grouping.CheckGroups(needsValues) : select;
        select = select.Seeks is [] ? select : Paging.Place(select, isGrouped, Dialect, _arguments);
        return sortsOutside && select.IsDistinct ? select.AroundSorted() : select;
    }

    private SqlWriter WriteStatement(StatementNode statement, FieldUse use)
    {
        var outer = _level;
        _level = new() { TakesNulls = use is FieldUse.Tested or FieldUse.NamedAndTested };
        foreach (var table in statement.With)
        {
            NameOfCommon(table);
        }

        _defersCommonTables |= statement is WriteNode && !Dialect.Has(Features.WithBeforeWrites);
        if (statement is InsertNode insert)
        {
            ConflictTargets.Check(insert);
        }

        if (statement is SelectNode query)
        {
            statement = Settle(use == FieldUse.Sent ? ConvertingLast(query) : query, needsValues: !_level.TakesNulls);
        }

        switch (Dialect.Adapt(statement, this))
        {
            case SelectNode select:
                WriteSelect(select, use);
                break;
            case SetNode set:
                WriteSetOperand(set.Left, use).Write(" ").Write(set.Operator).Write(" ")
                    .WriteSetOperand(set.Right, _level.TakesNulls ? FieldUse.Tested : FieldUse.Inner);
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
                (_level.Upserted, var copied) = (plain.Upserted, _copied);
                _copied ??= plain.Copied;
                WriteFragment(plain.Text);
                _copied = copied;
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
        select.IsDistinct && select.Fields.Any(field => field.TypeIn(Dialect).WrapsSelected) ? AroundDistinct(select) : select;

    private SelectNode AroundDistinct(SelectNode select)
    {
        // Sorting again selects the keys, which must not make more rows distinct.
        var canSortAgain = new Grouping(select, IsInScope).SortsByUnselected()
            || Array.TrueForAll(select.OrderBy, key => select.Fields.Any(field => field.Node.Matches(key.Value.Node)));
        return canSortAgain ? select.AroundSorted() : select.Around();
    }

    /// <summary>SQLite allows no parentheses around an operand, so one with clauses of its own becomes a derived table.</summary>
    private SqlWriter WriteSetOperand(SelectNode select, FieldUse use) =>
        WriteStatement(select is { OrderBy: [], Limit: null, Offset: null, Lock: null } ? select : select.Around(), use);

    private void WriteSelect(SelectNode select, FieldUse use)
    {
        var start = Enter(select.From);
        _level.Keyed = select is { IsDistinct: false, DistinctOn: [], GroupBy: [], Rollup: [] } ? null : select;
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
            var value = ValueAsKey(fields[i].Node);
            Write(i == 0 ? "" : ", ");
            _level.NeedsValue = !_level.TakesNulls && !value.CanBeNull;
            if (use == FieldUse.Sent)
            {
                fields[i].TypeIn(Dialect).WriteSelected(this, value, isNested: false);
            }
            else
            {
                Write(value).Write(use is FieldUse.Named or FieldUse.NamedAndTested ? $" AS {DerivedNode.ColumnName(i)}" : "");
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

        Write(" GROUP BY ").WriteList(select.GroupBy, static (sql, key) => sql.WriteGroupKey(key));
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
