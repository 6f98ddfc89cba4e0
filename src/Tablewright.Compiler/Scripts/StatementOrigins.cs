using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Scripts;

/// <summary>Finds the <see cref="Traits"/> that say where the text of a statement comes from: its file, and its variables.</summary>
internal static class StatementOrigins
{
    public static IEnumerable<string> Of(StatementTokens statement, ParsedFile file, string? scriptPath)
    {
        var (source, tokens) = (file.Source, statement.Tokens);

        // A password is in quotes, but is never meant to be the name of a variable.
        var unset = tokens.Where((token, i) => token.IsVariable || (token.Kind == TokenKind.String && IsPassword(tokens, i)))
            .SelectMany(token => Variables.In(token, source))
            .Where(variable => file.Origin.Settings.ValueOf(variable.Name) is null)
            .Select(variable => (Trait: Traits.Variable, Place: variable));
        var variables = source.SubstitutionsIn(statement.Span).Select(value => (Trait: Traits.Value, Place: value)).Concat(unset).ToList();
        var lead = variables.Count == 0 ? 0 : statement.Replacement?.IndexOf(source[statement.Span], StringComparison.Ordinal) ?? 0;
        foreach (var (trait, (span, name, form)) in lead < 0 ? [] : variables)
        {
            yield return $"{trait}={span.Start - statement.Span.Start + lead},{span.Length},{(int)form},{name}";
        }

        if (scriptPath is not null && (file.Included.Count > 0 || scriptPath.Contains('#')))
        {
            var way = Paths.Relative(Paths.FolderOf(Paths.Normalize(file.File.Path)), Paths.Normalize(source.Locate(tokens[0].Span).Path));
            yield return $"{Traits.File}={Paths.Normalize(Paths.FolderOf(scriptPath) + way)}";
        }
    }

    private static bool IsPassword(IReadOnlyList<Token> tokens, int index) =>
        index > 1 && tokens[0].Key is "create" or "alter" && (tokens[index - 1].Key == "password" || tokens[index - 2].Key == "identified");
}
