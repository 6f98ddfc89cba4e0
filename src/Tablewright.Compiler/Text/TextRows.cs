namespace Tablewright.Compiler.Text;

/// <summary>Writes rows of fields as one text, which is the cheapest form in which generated code can carry facts.</summary>
public static class TextRows
{
    /// <summary>Puts semicolons between the rows and commas between the fields, in which those two and % are percent-encoded.</summary>
    public static string Join(IEnumerable<IEnumerable<string?>> rows) => string.Join(";", rows.Select(row =>
        string.Join(",", row.Select(field => field?.Replace("%", "%25").Replace(",", "%2C").Replace(";", "%3B")))));
}
