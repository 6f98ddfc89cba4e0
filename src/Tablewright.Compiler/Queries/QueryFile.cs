using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Queries;

/// <summary>A query of a file.</summary>
/// <param name="Name">Its name, which is a word.</param>
/// <param name="NameSpan">Where that stands.</param>
/// <param name="Comment">The comment lines between its name and its SQL, without their signs.</param>
/// <param name="Span">Where its SQL stands, with all up to the next query.</param>
internal sealed record NamedQuery(string Name, Span NameSpan, string? Comment, Span Span);

/// <summary>The queries of a file, each of which starts at a line such as <c>-- name: GetBook :one</c>.</summary>
/// <param name="Queries">Those that have a good name of their own.</param>
/// <param name="Diagnostics">What is wrong with the names of the others.</param>
internal sealed record QueryFile(EquatableArray<NamedQuery> Queries, EquatableArray<SchemaDiagnostic> Diagnostics)
{
    private static readonly Regex Ending = new(@"^\s*(:\w+\s*)*(\*/\s*)?$", RegexOptions.CultureInvariant);
    private static readonly Regex Identifier = new(@"^[\p{L}_][\p{L}\p{Nd}_]*$", RegexOptions.CultureInvariant);
    private static readonly Regex CommentLine = new(@"\G\s*(--|#) ?(?<text>[^\r\n]*)", RegexOptions.CultureInvariant);

    /// <summary>Whether the text has a line that starts a query.</summary>
    public static bool HasQueries(string text) => QueryHeaders.AreIn(text);

    public static QueryFile Split(SourceText source)
    {
        var headers = QueryHeaders.Line.Matches(source.Text).Cast<Match>().ToList();
        List<NamedQuery> queries = [];
        List<SchemaDiagnostic> diagnostics = [];
        Dictionary<string, Span> taken = [];
        for (var i = 0; i < headers.Count; i++)
        {
            var name = headers[i].Groups["name"];
            var at = new Span(name.Index, name.Index + name.Length);
            if (!Identifier.IsMatch(name.Value) || !Ending.IsMatch(headers[i].Groups["rest"].Value))
            {
                const string message = "A query's name is one word of letters, digits and underscores, as in '-- name: GetBook'.";
                diagnostics.Add(new(QueryRules.BadName, message, source.Locate(new(at.Start, headers[i].Index + headers[i].Length))));
            }
            else if (taken.TryGetValue(name.Value, out var first))
            {
                var message = $"There is already a query named '{name.Value}': see {source.Locate(first)}.";
                diagnostics.Add(new(QueryRules.BadName, message, source.Locate(at)));
            }
            else
            {
                taken[name.Value] = at;
                var end = i + 1 < headers.Count ? headers[i + 1].Index : source.Text.Length;
                queries.Add(Read(source.Text, name.Value, at, new(headers[i].Index + headers[i].Length, end)));
            }
        }

        return new(queries.ToEquatableArray(), diagnostics.ToEquatableArray());
    }

    private static NamedQuery Read(string text, string name, Span nameSpan, Span body)
    {
        List<string> lines = [];
        var start = body.Start;
        for (var line = CommentLine.Match(text, start); line.Success && line.Index + line.Length <= body.End; line = line.NextMatch())
        {
            lines.Add(line.Groups["text"].Value.TrimEnd());
            start = line.Index + line.Length;
        }

        while (start < body.End && char.IsWhiteSpace(text[start]))
        {
            start++;
        }

        var comment = string.Join("\n", lines).Trim();
        return new(name, nameSpan, comment.Length == 0 ? null : comment, new(start, body.End));
    }
}
