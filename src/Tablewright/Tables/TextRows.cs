namespace Tablewright;

/// <summary>Reads the rows of fields that the compiler's class of this name has written into generated code.</summary>
internal static class TextRows
{
    public static List<string[]> Split(string text) =>
        [.. text.Split(';').Select(row => row.Length == 0 ? [] : Array.ConvertAll(row.Split(','), Uri.UnescapeDataString))];
}
