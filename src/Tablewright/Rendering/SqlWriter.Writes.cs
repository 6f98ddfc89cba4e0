using Tablewright.Tree;

namespace Tablewright.Rendering;

// INSERT, UPDATE, DELETE and MERGE.
internal sealed partial class SqlWriter
{
    private void WriteWrite(WriteNode write, FieldUse use)
    {
        var start = write switch
        {
            InsertNode insert => WriteInsert(insert),
            UpdateNode update => WriteUpdate(update),
            DeleteNode delete => WriteDelete(delete),
            _ => WriteMerge((MergeNode)write),
        };
        if (write.Returning.Count > 0)
        {
            if (!Dialect.Has(Features.QualifiedReturning))
            {
                // There the table goes by its own name, even if it has an alias, and no other can be named.
                _scope.Leave(start);
                _scope.EnterUnaliased(write.Table);
            }

            Write(" RETURNING ").WriteFields(write.Returning, use);
        }

        _scope.Leave(start);
    }

    private int WriteTarget(string verb, TableNode table, JoinNode[] others)
    {
        var start = _scope.Enter([new(table), .. others]);
        Write(verb).WriteSource(table, _scope.AliasAt(start));
        return start;
    }

    private SqlWriter WriteColumnNames(IReadOnlyList<ColumnNode> columns) =>
        Write(" (").WriteList(columns, static (sql, column) => sql.WriteName(column.Name)).Write(")");

    private SqlWriter WriteAssignments(Assignment[] assignments, TableNode table) => Write(" SET ").WriteList(
        Assignments.OrNoChange(assignments, table), static (sql, assignment) =>
            sql.WriteName(assignment.Column.Name).Write(" = ").Write(assignment.Value));

    private int WriteInsert(InsertNode insert)
    {
        var start = WriteTarget("INSERT INTO ", insert.Table, []);
        _scope.Hide(start, start + 1, isHidden: true);
        if (insert.Query is { } query)
        {
            // Without a WHERE, SQLite would take the ON of ON CONFLICT for that of a join.
            WriteColumnNames(insert.Columns).Write(" ");
            WriteStatement(insert.Conflict is null ? query : query with { Where = query.Where ?? Functions.True }, FieldUse.Tested);
        }
        else
        {
            WriteValues(insert.Columns, insert.Rows);
        }

        _scope.Hide(start, start + 1, isHidden: false);
        if (insert.Conflict is { } conflict)
        {
            WriteConflict(insert.Table, conflict);
        }

        return start;
    }

    private SqlWriter WriteValues(IReadOnlyList<ColumnNode> columns, IReadOnlyList<Node?[]> rows) => columns.Count == 0
        ? Write(" DEFAULT VALUES")
        : WriteColumnNames(columns).Write(" VALUES ").WriteList(rows, static (sql, row) =>
            sql.Write("(").WriteList(row, static (inner, value) => inner.Write(value ?? Functions.Default.Of())).Write(")"));

    private void WriteConflict(TableNode table, Conflict conflict)
    {
        Write(" ON CONFLICT");
        if (conflict.Target.Length > 0)
        {
            // The engine picks the index while it plans, and a plan that is kept has no values.
            (_level.BareTable, _level.WritesLiterals) = (table, true);
            WriteColumnNames(conflict.Target).WriteClause(" WHERE ", conflict.TargetWhere);
        }

        _level = new() { Upserted = table };
        if (!conflict.Updates)
        {
            Write(" DO NOTHING");
        }
        else
        {
            Write(" DO UPDATE").WriteAssignments(conflict.Set, table).WriteClause(" WHERE ", conflict.Where);
        }

        _level = default;
    }

    private int WriteUpdate(UpdateNode update)
    {
        var start = WriteTarget("UPDATE ", update.Table, update.From);
        WriteAssignments(update.Set, update.Table).WriteOtherSources(" FROM ", update.From, start);
        WriteClause(" WHERE ", update.Where);
        return start;
    }

    private int WriteDelete(DeleteNode delete)
    {
        if (delete.Using.Length > 0 && !Dialect.Has(Features.DeleteUsing))
        {
            var matches = new SelectNode([Sql.Literal<bool>(Functions.True)]) { From = delete.Using, Where = delete.Where };
            delete = delete with { Using = [], Where = Functions.Exists.Of(new SubqueryNode(matches)) };
        }

        var start = WriteTarget("DELETE FROM ", delete.Table, delete.Using);
        WriteOtherSources(" USING ", delete.Using, start).WriteClause(" WHERE ", delete.Where);
        return start;
    }

    private SqlWriter WriteOtherSources(string keyword, JoinNode[] sources, int target)
    {
        if (sources.Length > 0)
        {
            _scope.Hide(target, target + 1, isHidden: true);
            Write(keyword).WriteFrom(sources, target + 1);
            _scope.Hide(target, target + 1, isHidden: false);
        }

        return this;
    }

    private int WriteMerge(MergeNode merge)
    {
        JoinNode[] source = [new(merge.Source)];
        var start = WriteTarget("MERGE INTO ", merge.Table, source);
        WriteOtherSources(" USING ", source, start).WriteClause(" ON ", merge.On);
        foreach (var (action, when, set) in merge.Branches)
        {
            var isMatched = action != MergeAction.Insert;
            _scope.Hide(start, start + 1, isHidden: !isMatched);
            Write(isMatched ? " WHEN MATCHED" : " WHEN NOT MATCHED").WriteClause(" AND ", when);
            if (!isMatched)
            {
                Write(" THEN INSERT").WriteValues([.. set.Select(item => item.Column)], [[.. set.Select(item => item.Value)]]);
            }
            else if (action == MergeAction.Update)
            {
                Write(" THEN UPDATE").WriteAssignments(set, merge.Table);
            }
            else
            {
                Write(" THEN DELETE");
            }
        }

        _scope.Hide(start, start + 1, isHidden: false);
        return start;
    }
}
