using System.Globalization;

namespace Tablewright.Migrations;

/// <summary>A statement of a schema file.</summary>
/// <param name="Line">The line that it starts on.</param>
/// <param name="Sql">Its text.</param>
/// <param name="CopyData">The rows that follow a COPY.</param>
/// <param name="Marks">What the compiler has found out about it: each is one of <see cref="Traits"/>, or one with "=" and a value.</param>
internal sealed record SchemaStatement(int Line, string Sql, string? CopyData, string[] Marks)
{
    public static SchemaStatement Unpack(string[] fields, string dialect)
    {
        var (head, sql) = (fields[0].Split('\u0001'), fields[1]);
        return new(
            int.Parse(head[0], CultureInfo.InvariantCulture),
            sql,
            fields[2] is ['+', .. var data] ? data : null,
            head.Length > 1 ? head[1..] : [.. FirstReleaseTraits.Of(sql, dialect)]);
    }

    public bool Has(string trait) => Marks.Contains(trait) || ValuesOf(trait).Any();

    public IEnumerable<string> ValuesOf(string trait) =>
        from mark in Marks
        where mark.Length > trait.Length && mark[trait.Length] == '=' && mark.StartsWith(trait, StringComparison.Ordinal)
        select mark[(trait.Length + 1)..];
}
