namespace Tablewright.Drift;

/// <summary>One thing that a schema has. The compiler's <c>CatalogFacts</c> and each engine's query write the same eight fields.</summary>
/// <param name="Kind">table, view, column, primary key, unique key, foreign key or label; or ignored, for a table without code.</param>
/// <param name="Schema">The schema of its owner, or nothing.</param>
/// <param name="Owner">The table, view or enum.</param>
/// <param name="Name">The column, the label, or the columns of a key.</param>
/// <param name="Type">A column's type.</param>
/// <param name="Nulls">"null" if a column allows it.</param>
/// <param name="Fill">"default" or "generated" if the database can fill a column, or only it can.</param>
/// <param name="Default">The SQL of a column's default.</param>
internal sealed record SchemaFact(
    string Kind, string Schema, string Owner, string Name, string Type, string Nulls, string Fill, string Default)
{
    public bool IsRelation => Kind is "table" or "view" or "ignored";

    public string OwnerName => Schema.Length == 0 ? Owner : $"{Schema}.{Owner}";

    /// <summary>Equal for the facts of two schemas that speak of the same thing.</summary>
    public string Identity => $"{(IsRelation ? "relation" : Kind)}\0{Schema}\0{Owner}\0{Name}";

    public string OwnerIdentity => $"relation\0{Schema}\0{Owner}\0";

    public static List<SchemaFact> Parse(string text) =>
    [
        .. TextRows.Split(text)
            .Where(fields => fields.Length > 0)
            .Select(fields => fields.Concat(Enumerable.Repeat("", 5)).ToArray())
            .Select(field => new SchemaFact(field[0], field[1], field[2], field[3], field[4], field[5], field[6], field[7])),
    ];
}
