using Tablewright.Analyzers.Facts;
using Tablewright.Analyzers.Reading;

namespace Tablewright.Analyzers.Checks;

/// <summary>Finds inserts of chosen columns that leave a required one out. For insert records, C# does that by itself.</summary>
internal static class InsertCheck
{
    public static void Check(Body body, Statement statement)
    {
        if (statement.From is not [{ Source.Table: { } table }, ..] || statement.Has("Values"))
        {
            return;
        }

        for (var index = 0; index < statement.Clauses.Count; index++)
        {
            if (statement.Clauses[index].Name is "InsertInto" or "WhenNotMatchedInsert")
            {
                var fills = statement.Clauses.Skip(index + 1).TakeWhile(clause => clause.Name is "Set" or "SetDefault" or "Columns");
                Check(body, table, statement.Clauses[index], [.. fills]);
            }
        }
    }

    private static void Check(Body body, TableFacts table, Clause insert, List<Clause> fills)
    {
        var given = fills.SelectMany(fill => fill.Name == "Columns" ? fill.Terms : fill.Terms.Take(1))
            .Select(term => (term as ColumnTerm)?.Column?.Name).ToList();
        var missing = table.Columns.Where(column => column.IsRequired && !given.Contains(column.Name)).ToList();
        if (missing.Count > 0 && !given.Contains(null))
        {
            var names = string.Join(" or ", missing.Select(column => $"'{column.Name}'"));
            body.Report(Rules.MissingColumn, Body.NameOf(insert.Call), table.Name, names);
        }
    }
}
