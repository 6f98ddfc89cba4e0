using System.CommandLine;
using Tablewright.Compiler;

namespace Tablewright.Tool;

/// <summary>The command line.</summary>
internal static class Commands
{
    /// <summary>Runs a command, and returns 0 if it succeeds and 1 if the arguments or the schema have an error.</summary>
    public static int Run(string[] arguments, TextWriter output, TextWriter errors)
    {
        var root = new RootCommand("Typed SQL for C#: works with the schema files of a project.") { Describe(output, errors) };
        return root.Parse(arguments).Invoke(new() { Output = output, Error = errors });
    }

    private static Command Describe(TextWriter output, TextWriter errors)
    {
        var dialect = new Option<string>("--dialect") { Description = "The engine that the files are written for.", Required = true };
        dialect.AcceptOnlyFromAmong([.. SqlDialect.All.Select(known => known.Name)]);
        var paths = new Argument<string[]>("paths")
        {
            Description = "SQL files, and folders that stand for every .sql file below them. They are read in migration order.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("describe", "Prints the catalog that the schema compiler makes of SQL files, as JSON.")
        {
            dialect,
            paths,
        };
        command.SetAction(parsed =>
        {
            var chosen = SqlDialect.Find(parsed.GetRequiredValue(dialect))!;
            if (SchemaFiles.Compile(chosen, parsed.GetRequiredValue(paths), errors) is not { } result)
            {
                return 1;
            }

            output.WriteLine(CatalogJson.Write(result.Catalog));
            return result.Diagnostics.Any(diagnostic => diagnostic.Rule.IsError) ? 1 : 0;
        });
        return command;
    }
}
