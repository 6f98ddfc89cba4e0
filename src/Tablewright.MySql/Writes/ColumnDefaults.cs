using Tablewright.MySql.Execution;
using Tablewright.MySql.Migrations;
using Tablewright.MySql.Rendering;
using Tablewright.MySql.Values;
using Tablewright.Tree;

namespace Tablewright.MySql.Writes;

/// <summary>The defaults of columns as expressions. MySQL's <c>DEFAULT(column)</c> takes only those that are constants.</summary>
internal static class ColumnDefaults
{
    /// <summary>The default as the server has it, or null if there is none.</summary>
    public static async Task<Node?> FindAsync(StepRunner steps, TableNode table, string column)
    {
        var query = new SqlParts().Add($"SELECT {MySqlSchemas.DefaultSql} FROM information_schema.columns WHERE table_schema = database()")
            .Add(" AND table_name = ").Add(Sql.Value(table.TableName).Node).Add(" AND column_name = ").Add(Sql.Value(column).Node);
        return await steps.QueryAsync(new PlainStatement(query.ToNode())).ConfigureAwait(false) is [[not DBNull and var sql], ..]
            ? new FragmentNode([new MySqlValue(sql).ToText()], [], isExpression: true)
            : null;
    }

    /// <summary>The assignments, with the default spelled out in the chosen ones that ask for it.</summary>
    public static async Task<Assignment[]> SpellOutAsync(
        StepRunner steps, TableNode table, Assignment[] sets, Func<Assignment, bool> isChosen)
    {
        List<Assignment> spelled = [];
        foreach (var set in sets)
        {
            var isWanted = AssignmentOrder.IsDefault(set.Value) && isChosen(set);
            var value = isWanted ? await FindAsync(steps, table, set.Column.Name).ConfigureAwait(false) : null;
            spelled.Add(value is null ? set : set with { Value = value });
        }

        return [.. spelled];
    }
}
