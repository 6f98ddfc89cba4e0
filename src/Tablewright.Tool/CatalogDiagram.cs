using Tablewright.Compiler.Model;

namespace Tablewright.Tool;

/// <summary>Writes the tables of a catalog as a Mermaid entity-relationship diagram.</summary>
internal static class CatalogDiagram
{
    public static string Write(Catalog catalog)
    {
        var tables = catalog.Relations.Where(relation => relation.Kind == RelationKind.Table).ToList();
        string Entity(QualifiedName name) => Quote(name.Schema == catalog.DefaultSchema ? name.Name : name.ToString());

        List<string> lines = ["erDiagram"];
        foreach (var table in tables)
        {
            lines.Add($"    {Entity(table.Name)} {{");
            lines.AddRange(
                table.Columns.Select(column => $"        {Word(column.Type.Spelling)} {Word(column.Name)}{KeysOf(table, column)}"));
            lines.Add("    }");
        }

        lines.AddRange(
            from table in tables
            from key in table.ForeignKeys
            let parent = table.Columns.Any(column => column.IsNullable && key.Columns.Contains(column.Name)) ? "|o" : "||"
            let child = table.UniqueKeys.Append(table.PrimaryKey).Any(unique => unique?.Columns == key.Columns) ? "o|" : "o{"
            select $"    {Entity(key.Target)} {parent}--{child} {Entity(table.Name)} : {Quote(string.Join(", ", key.Columns))}");
        return string.Join(Environment.NewLine, lines);
    }

    private static string KeysOf(Relation table, Column column) =>
        (table.PrimaryKey?.Columns.Contains(column.Name) == true, table.ForeignKeys.Any(key => key.Columns.Contains(column.Name))) switch
        {
            (true, true) => " PK, FK",
            (true, false) => " PK",
            (false, true) => " FK",
            _ => "",
        };

    // Mermaid has no escapes: a character that it would read as syntax is replaced.
    private static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '%' or '\\' || char.IsControl(c) ? '_' : c))}\"";

    private static string Word(string text)
    {
        var word = string.Concat(text.Select(c => char.IsLetterOrDigit(c) || c is '(' or ')' or '[' or ']' ? c : '_'));
        return word is [var first, ..] && char.IsLetter(first) && word.ToUpperInvariant() is not ("PK" or "FK" or "UK") ? word : $"_{word}";
    }
}
