using Tablewright.Infrastructure;
using Tablewright.MySql.Rendering;
using Tablewright.Rendering;
using Tablewright.Tree;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Writes;

/// <summary>INSERT, UPDATE and DELETE in MySQL's grammar, which has no RETURNING. <see cref="WriteSteps"/> supplies that.</summary>
internal static class WriteStatements
{
    /// <summary>How many rows of an upsert met an existing one, were left out, or met one by a key that the upsert does not name.</summary>
    public static readonly string[] Counters = ["/*!@tablewright_met*/", "/*!@tablewright_skipped*/", "/*!@tablewright_strayed*/"];

    private const string Updates = "/*!@tablewright_updates*/";

    /// <summary>Where an upsert leaves a column of the key of the row that it has met.</summary>
    public static string MetKey(int index) => $"/*!@tablewright_key{index}*/";

    /// <summary>The insert of an upsert that does nothing, as a statement that passes over the rows which fail.</summary>
    public static PlainStatement Ignoring(InsertNode insert) =>
        new(Insert(insert with { Conflict = null }, "INSERT IGNORE INTO ").ToNode()) { Copied = CopiedBy(insert) };

    public static PlainStatement Of(WriteNode write)
    {
        WriteSteps.Check(write);
        var sql = write switch
        {
            InsertNode insert => Insert(insert, "INSERT INTO "),
            UpdateNode update => new SqlParts().Add("UPDATE ").Add(SourcesOf(update), ", ").Add(" SET ")
                .Add(AssignmentOrder.Of(update) ?? update.Set, ", ", static (list, set) => list.Add(set.Column).Add(" = ").Add(set.Value))
                .Add(" WHERE ").Add(FilterOf(update)),
            _ => Delete((DeleteNode)write).Add(" WHERE ").Add(FilterOf(write)),
        };

        // This text is only shown and checked: the steps send statements of their own.
        if (write.Returning.Count > 0)
        {
            sql.Add(" /* returning ").Add(new SubqueryNode(new(write.Returning) { From = [new(write.Table)] })).Add(" */");
        }

        return new(sql.ToNode()) { Upserted = write is InsertNode { Conflict: not null } ? write.Table : null, Copied = CopiedBy(write) };
    }

    public static SourceNode[] SourcesOf(WriteNode write) =>
        [write.Table, .. ((write as UpdateNode)?.From ?? (write as DeleteNode)?.Using ?? []).Select(join => join.Source)];

    public static Node FilterOf(WriteNode write) => write is UpdateNode update
        ? update.Where ?? throw QueryChecks.NoFilter("update", write.Table)
        : ((DeleteNode)write).Where ?? throw QueryChecks.NoFilter("delete", write.Table);

    /// <summary>DEFAULT stands only by itself, so inside an expression it has to name its column.</summary>
    public static Node AsExpression(Assignment set) =>
        AssignmentOrder.IsDefault(set.Value) ? Template("DEFAULT({0})", set.Column) : set.Value;

    /// <summary>MySQL lets no subquery read the table that is being written. The FROM of an insert's own query may.</summary>
    private static TableNode? CopiedBy(WriteNode write)
    {
        var mayHaveSubquery = write switch
        {
            InsertNode { Query: null, Conflict: null } insert =>
                insert.Rows.Any(row => Array.Exists(row, value => value?.HoldsQuery == true)),
            UpdateNode update => update.Where?.HoldsQuery == true || Array.Exists(update.Set, set => set.Value.HoldsQuery),
            DeleteNode delete => delete.Where?.HoldsQuery == true,
            _ => true,
        };
        var subqueries = mayHaveSubquery ? NodeWalk.Within(write with { Returning = [] }).OfType<SubqueryNode>() : [];
        return subqueries.Any(subquery => NodeWalk.SelectsFrom(subquery, write.Table)) ? write.Table : null;
    }

    private static NameNode Bare(string name) => new(null, name);

    // MariaDB takes an alias only in the form for several tables.
    private static SqlParts Delete(DeleteNode delete) =>
        (delete.Using is [] && delete.Table.Name == delete.Table.TableName
            ? new SqlParts().Add("DELETE FROM ")
            : new SqlParts().Add("DELETE ").Add(Bare(delete.Table.Name)).Add(" FROM ")).Add(SourcesOf(delete), ", ");

    private static SqlParts Insert(InsertNode insert, string verb)
    {
        var table = insert.Table;
        var sql = new SqlParts().Add(verb).Add(insert.Conflict is null ? new NameNode(table.Schema, table.TableName) : table)
            .Add(" (").Add(insert.Columns.Select(column => Bare(column.Name)), ", ").Add(") ");
        // The DEFAULT of a counter is 0, which our sql_mode stores as it is. NULL draws the next number.
        var counter = table.Table?.AllColumns.FirstOrDefault(column => column.Traits.HasFlag(ColumnTraits.Counter))?.Name;
        object ValueOf(Node? value, int index) =>
            value is not null && !AssignmentOrder.IsDefault(value) ? value : insert.Columns[index].Name == counter ? "NULL" : "DEFAULT";

        _ = insert.Query is { } query
            ? sql.Add(new SubqueryNode(query))
            : sql.Add("VALUES ").Add(insert.Rows, ", ", (rows, row) => rows.Add("(").Add(row.Select(ValueOf), ", ").Add(")"));
        return insert.Conflict is { } conflict ? OnDuplicate(sql, insert, conflict) : sql;
    }

    /// <summary>
    /// The engine's own count cannot tell a skipped row from an inserted one, and it updates on any unique key. So a first assignment
    /// that changes nothing decides whether the row is updated, and counts.
    /// </summary>
    private static SqlParts OnDuplicate(SqlParts sql, InsertNode insert, Conflict conflict)
    {
        if (conflict.TargetWhere is not null || insert.Table.Name != insert.Table.TableName)
        {
            throw new InvalidQueryException(conflict.TargetWhere is null
                ? "MySQL has no alias for the table of an upsert. Use the table without As."
                : "MySQL has no partial indexes. Leave out the Where after OnConflict.");
        }

        var any = Assignments.OrNoChange([], insert.Table) is [var first] ? first.Column : insert.Columns[0];
        var isMeant = AllOf(conflict.Target.Select(column => new BinaryNode("=", column, Functions.Excluded.Of(column))));
        var decision = Template(
            $"IF(({Counters[0]} := {Counters[0]} + 1) + ({Counters[2]} := {Counters[2]} + ({{0}} IS NOT TRUE)) "
            + $"+ ({Counters[1]} := {Counters[1]} + (NOT ({Updates} := {{1}} IS TRUE))), {{2}}, {{2}})",
            isMeant,
            conflict.Updates ? AllOf([isMeant, conflict.Where]) : Functions.False,
            any);
        var sets = AssignmentOrder.Of(conflict.Set) ?? throw new InvalidQueryException(
            "MySQL has no upsert whose assignments read each other's columns in a circle. Use an update.");

        // A last assignment that changes nothing notes the key, which the row's own values need not tell.
        var noted = (RowKeys.ForInserts(insert.Table)?.Columns ?? []).Select((column, index) =>
            new Assignment(any, Template($"IF(({MetKey(index)} := {{0}}) IS NULL, {{1}}, {{1}})", column.Field, any)));
        return sql.Add(" ON DUPLICATE KEY UPDATE ").Add(
            sets.Select(set => set with { Value = Template($"IF({Updates}, {{0}}, {{1}})", AsExpression(set), set.Column) })
                .Prepend(new(any, decision)).Concat(conflict.Updates ? noted : []),
            ", ",
            static (list, set) => list.Add(set.Column).Add(" = ").Add(set.Value));
    }
}
