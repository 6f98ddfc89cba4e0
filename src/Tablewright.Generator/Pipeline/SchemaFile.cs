using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Settings;

namespace Tablewright.Generator.Pipeline;

/// <summary>One file of one schema, parsed unless it is a list of other files.</summary>
internal sealed record SchemaFile(SchemaSettings Settings, SqlDialect Dialect, SqlFile File, ParsedFile? Parsed)
{
    /// <summary>A build compiles each file into the assembly, which takes the C# compiler some 20 bytes for a character.</summary>
    private const int LongestFile = 100_000_000;

    public static Outcome<SchemaFile> Parse(AdditionalText file, SchemaSettings settings, CancellationToken cancellationToken)
    {
        var start = SourceLocation.StartOf(file.Path);
        return Outcome.Guard("reading this file", start, () =>
        {
            if (!settings.Namespace.Split('.').All(SyntaxFacts.IsValidIdentifier))
            {
                var message = $"'{settings.Namespace}' is not a C# namespace. Correct Namespace on this file's SqlSchema item.";
                return Outcome.Failure<SchemaFile>(GeneratorRules.Namespace, message, start);
            }

            if (settings.Dialects is not [var name] || SqlDialect.Find(name) is not { } dialect)
            {
                return Outcome.Failure<SchemaFile>(GeneratorRules.Dialect, WhyNoDialect(settings), start);
            }

            if (settings.Problem is { } problem)
            {
                return Outcome.Failure<SchemaFile>(GeneratorRules.Setting, problem, start);
            }

            var text = file.GetText(cancellationToken);
            if (text?.Length > LongestFile)
            {
                var message = $"The file is longer than {LongestFile:N0} characters, which is too long to build. "
                    + "Dump the schema without its data.";
                return Outcome.Failure<SchemaFile>(SchemaRules.Limit, message, start);
            }

            if (text is null)
            {
                return Outcome.Failure<SchemaFile>(GeneratorRules.Unreadable, $"'{settings.RelativePath}' cannot be read as text.", start);
            }

            var read = new SqlFile(file.Path, text.ToString());
            var parsed = SchemaLayout.IsListing(file.Path) ? null : dialect.Parse(read, settings.File, cancellationToken);
            return new(new(settings, dialect, read, parsed));
        });
    }

    private static string WhyNoDialect(SchemaSettings settings) => settings.Dialects switch
    {
        [] => $"The dialect of '{settings.RelativePath}' is not known. Add a provider package, such as Tablewright.Postgres.",
        [var name] => $"'{name}' is not a dialect. Set Dialect to one of: {string.Join(", ", SqlDialect.All.Select(known => known.Name))}.",
        var several => $"The dialect of '{settings.RelativePath}' could be {string.Join(" or ", several)}. Say which in the project file: "
            + $"<SqlSchema Include=\"{settings.RelativePath}\" Dialect=\"{several[0]}\" />.",
    };
}
