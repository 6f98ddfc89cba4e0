using System.Text;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests.Project;

public sealed class EncodingTests
{
    private const string Sql = "-- Menü\r\nCREATE TABLE café (größe int)";

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    public void Unicode_is_read(string encoding, bool hasMark) => Assert.All(
        SqlDialect.All, dialect => Assert.Equal("café(größe)", Compile(dialect.Name, Saved(Sql, encoding, hasMark)).Clean().Outline()));

    [Theory]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Other_encodings_are_an_error_that_says_what_to_do(string encoding, bool hasMark)
    {
        var diagnostics = Compile(OnPostgres, Saved(Sql, encoding, hasMark)).Diagnostics;

        Assert.NotEmpty(diagnostics);
        Assert.All(diagnostics, found => Assert.Matches("error TW1011: .* Save (it|the file) as UTF-8.$", found.ToString()));
    }

    [Fact]
    public void Bytes_that_cannot_be_decoded_are_harmless_in_comments() =>
        Assert.Equal("t(a)", Compile(OnPostgres, Saved("-- Menü\nCREATE TABLE t (/* é */ a int)", "latin1", false)).Clean().Outline());

    [Fact]
    public void Marks_are_skipped_where_files_were_joined() =>
        Assert.Equal("a(x) b(x)", Compile(OnSqlite, "\uFEFFCREATE TABLE a (x);\n\uFEFFCREATE TABLE b (x);\n\u001A").Clean().Outline());

    private static SqlFile Saved(string sql, string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        return SqlFileDecoder.Decode("schema.sql", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(sql)]);
    }
}
