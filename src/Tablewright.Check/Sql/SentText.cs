using System.Text.RegularExpressions;
using Tablewright.Analyzers.Sql;
using Tablewright.Check.Calls;
using Tablewright.Check.Strings;
using Tablewright.Compiler;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Sql;

/// <summary>One text that a call may send, with a mark in the place of each hole, cut into statements.</summary>
internal sealed class SentText
{
    /// <summary>
    /// A private character, which every lexer takes for a letter. So a hole is a word, or part of the token that it is in.
    /// </summary>
    public const char HoleMark = '\uE000';

    private static readonly Regex FormatItem = new(@"\{\{|\}\}|\{(?<index>\d+)\}", RegexOptions.CultureInvariant);
    private static readonly Regex DapperLiteral = new(@"\{=(?<name>\w+)\}|(?<!\w)\?(?<name>[^\W\d]\w*)\?", RegexOptions.CultureInvariant);

    public SentText(List<Part> parts, Library library, string dialect)
    {
        for (var i = 0; i < parts.Count; i++)
        {
            var start = Written.Length;
            if (parts[i] is Known text)
            {
                Written.Add(text.Value, text.Span, text.Node);
            }
            else if (parts[i] is Hole hole)
            {
                Written.Add(
                    hole.IsParameter ? $"@p{i}" : StandsApart(parts, i) ? $" {HoleMark}" : $"{HoleMark}", hole.Value.Syntax, isText: false);
            }

            Parts.Add((parts[i], new(start, Written.Length)));
        }

        Source = new(new SqlFile("", WithPlainParameters(Written.Text, library)));
        Statements = [.. SqlDialect.Find(dialect)!.CreateSplitter(Source).Split(keepsRows: true)];
    }

    public WrittenSql Written { get; } = new();

    public SourceText Source { get; }

    public List<(Part Part, Span Span)> Parts { get; } = [];

    public List<StatementTokens> Statements { get; }

    /// <summary>Whether one of its pieces is written at that place.</summary>
    public bool Has(Location place) => Parts.Exists(each => each.Part is Known { Node: var node }
        && node.SyntaxTree == place.SourceTree && node.Span.Contains(place.SourceSpan));

    public bool HasHole(Span span) => Source.Text.IndexOf(HoleMark, span.Start, span.Length) >= 0;

    /// <summary>Whether a hole follows at once, so that it may be the rest of a name.</summary>
    public bool IsBeforeHole(int position) => Parts.Exists(each => each.Span.Start == position && each.Part is Hole { IsParameter: false });

    /// <summary>The hole whose mark ends a token.</summary>
    public Hole? HoleAt(Token token) => Parts.Find(each => each.Span.End == token.Span.End && each.Part is Hole).Part as Hole;

    /// <summary>
    /// In <c>"FROM book" + where</c> the hole brings its own space. In <c>"@p" + i</c> and <c>"log_" + year</c> it does not.
    /// </summary>
    private static bool StandsApart(List<Part> parts, int index) =>
        parts[index] is Hole { Value.Type: var type } && !type.IsNumber()
        && parts.ElementAtOrDefault(index - 1) switch
        {
            Known { Span.Length: > 0 } before => char.IsLetterOrDigit(before.Value[before.Span.End - 1]),
            var other => other is Hole,
        };

    /// <summary>Writes the libraries' own placeholders as parameters of the same length, so that nothing moves.</summary>
    private static string WithPlainParameters(string text, Library library)
    {
        if (library is Library.Dapper or Library.Wrapper)
        {
            text = DapperLiteral.Replace(text, match => $"@{match.Groups["name"].Value}".PadRight(match.Length));
        }

        return library is not (Library.EntityFramework or Library.Wrapper) ? text : FormatItem.Replace(text, match => match.Value switch
        {
            "{{" or "}}" => match.Value,
            _ => $"@p{match.Groups["index"].Value}",
        });
    }
}
