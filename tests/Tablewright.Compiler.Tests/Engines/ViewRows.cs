using Tablewright.Compiler.Model;

namespace Tablewright.Compiler.Tests.Engines;

/// <summary>Checks what the compiler claims about views against their rows, since no engine records it.</summary>
internal static class ViewRows
{
    /// <summary>The storage classes that a SQLite column of each inferred type may hold.</summary>
    private static readonly Dictionary<string, string> StorageClasses = new()
    {
        ["integer"] = "'integer'",
        ["boolean"] = "'integer'",
        ["real"] = "'real', 'integer'",
        ["numeric"] = "'real', 'integer'",
        ["text"] = "'text'",
        ["blob"] = "'blob'",
    };

    /// <summary>The claims that a row contradicts.</summary>
    public static IEnumerable<string> Contradictions(Engine engine, Catalog catalog)
    {
        foreach (var view in catalog.Relations.Where(relation => relation.Kind is RelationKind.View or RelationKind.MaterializedView))
        {
            foreach (var column in view.Columns)
            {
                foreach (var fault in (engine as MySqlEngine)?.Contradictions(view, column) ?? [])
                {
                    yield return fault;
                }

                if (!column.IsNullable && HasNull(engine, view, column))
                {
                    yield return $"{view.Name}.{column.Name} holds a null";
                }

                if (catalog.Dialect == OnSqlite && StorageClasses.TryGetValue(column.Type.Spelling, out var classes)
                    && HasRow(engine, view, $"typeof({engine.Quoted(column.Name)}) NOT IN ('null', {classes})"))
                {
                    yield return $"{view.Name}.{column.Name} holds a value that is not {column.Type.Spelling}";
                }
            }
        }
    }

    public static bool HasNull(Engine engine, Relation view, Column column) => engine is MySqlEngine
        ? engine.Query($"SELECT IF({engine.Quoted(column.Name)} IS NULL, 'null', '') FROM {view.Name}").Contains("null")
        : HasRow(engine, view, $"CAST({engine.Quoted(column.Name)} AS text) IS NULL");

    private static bool HasRow(Engine engine, Relation view, string condition)
    {
        var schema = view.Name.Schema is { } name ? $"{engine.Quoted(name)}." : "";

        // These are the rows that a reader gets. SQLite can give others when it moves the condition into a view with a RIGHT JOIN.
        var rows = $"WITH found AS MATERIALIZED (SELECT * FROM {schema}{engine.Quoted(view.Name.Name)} LIMIT 100000)";
        return engine.Query($"{rows} SELECT 'row' FROM found WHERE {condition} LIMIT 1").Count > 0;
    }
}
