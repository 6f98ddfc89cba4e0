namespace Tablewright.Compiler.Tests.Support;

/// <summary>SQL in which « and » mark where a diagnostic is expected.</summary>
internal static class Marked
{
    /// <summary>Asserts that the SQL has one diagnostic, <c>"TW1001: message"</c>, exactly at the marks.</summary>
    public static SchemaCompilation AssertDiagnostic(string dialect, string marked, string expected)
    {
        var sql = string.Concat(marked.Where(character => character is not ('«' or '»')));
        var result = Compile(dialect, sql);

        var found = result.Diagnostics.Select(diagnostic =>
        {
            var (_, offset, length, _, _) = diagnostic.Location;
            return $"{diagnostic.Rule.Id}: {diagnostic.Message}\n{sql.Insert(offset + length, "»").Insert(offset, "«")}";
        }).ToList();
        Assert.True(found.SequenceEqual([$"{expected}\n{marked}"]), $"Found:\n{string.Join('\n', found)}\nExpected:\n{expected}\n{marked}");
        return result;
    }
}
