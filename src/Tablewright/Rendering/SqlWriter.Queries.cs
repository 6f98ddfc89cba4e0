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

    /// <inheritdoc cref="Preparing.Prepare"/>
    public SelectNode Prepare(SelectNode select, bool needsValues) => Preparing.Prepare(select, _scope, _arguments, needsValues);

    /// <summary>Whether the statement being written keeps only the rows where a condition holds, so that NULL there is as false.</summary>
    public bool IsRequired(Node condition) => NodeWalk.Operands(_level.Filter, "AND").Contains(condition);

    /// <summary>A key and its columns in other types are one level of a rollup.</summary>
    public void WriteRollupKey(Node key) =>
        _ = TypedFormsOf(key) is [_, ..] typed ? Write("(").WriteList((Node[])[key, .. typed]).Write(")") : Write(key);

    private SqlWriter WriteStatement(StatementNode statement, FieldUse use, bool hasOtherNames = false)
    {
        var outer = _level;
        _level = new() { Use = use, HasOtherNames = hasOtherNames, TakesNulls = use is FieldUse.Tested or FieldUse.NamedAndTested };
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
            statement = Prepare(use == FieldUse.Sent ? Preparing.ConvertLast(query, _scope) : query, needsValues: !_level.TakesNulls);
        }

        _level.Filter = statement switch { UpdateNode update => update.Where, DeleteNode delete => delete.Where, _ => null };
        statement = Dialect.Adapt(statement, this);
        QueryChecks.Check(statement, Dialect);
        switch (statement)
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
            case CheckedStatement written:
                WriteChecked(written);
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

    /// <summary>SQLite allows no parentheses around an operand, so one with clauses of its own becomes a derived table.</summary>
    private SqlWriter WriteSetOperand(SelectNode select, FieldUse use) =>
        WriteStatement(select is { OrderBy: [], Limit: null, Offset: null, Lock: null } ? select : select.Around(), use);

    private void WriteSelect(SelectNode select, FieldUse use)
    {
        var start = _scope.Enter(select.From);
        _level.Keyed = select is { IsDistinct: false, DistinctOn: [], GroupBy: [], Rollup: [] } ? null : select;
        _level.Filter = select.Where;
        Write(select.IsDistinct ? "SELECT DISTINCT " : "SELECT ");
        if (select.DistinctOn.Length > 0)
        {
            Write("DISTINCT ON (").WriteList(Array.ConvertAll(select.DistinctOn, ValueAsKey)).Write(") ");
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

        _scope.Leave(start);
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
                var isNamed = use is FieldUse.Named or FieldUse.NamedAndTested;
                Write(value).Write(isNamed ? $" AS {DerivedNode.ColumnName(i, _level.HasOtherNames)}" : "");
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
            Dialect.WriteRollup(this, select);
        }
    }

    private void WriteGroupKey(Node key)
    {
        Write(Dialect.GroupValue(key));
        foreach (var typed in TypedFormsOf(key))
        {
            Write(", ").Write(typed);
        }
    }

    private void WriteLock(RowLock rowLock)
    {
        _isWrite = true;
        Write(Dialect.LockClause(rowLock)).Write(rowLock.Of.Length > 0 ? " OF " : "");
        WriteList(rowLock.Of, static (sql, source) => sql.WriteName(sql._scope.ResolveLocked(source)));
        Write(rowLock.Wait switch { LockWait.NoWait => " NOWAIT", LockWait.SkipLocked => " SKIP LOCKED", _ => "" });
    }
}
