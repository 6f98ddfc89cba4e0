using System.CommandLine;
using System.Data.Common;
using CliCommand = System.CommandLine.Command;

namespace Tablewright.Tool;

/// <summary>What the process exits with.</summary>
internal static class ExitCodes
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int Differs = 2;
    public const int DatabaseFailed = 3;
}

/// <summary>The command line.</summary>
internal static class Commands
{
    public static async Task<int> RunAsync(string[] arguments, TextWriter output, TextWriter errors)
    {
        // Errors may quote an argument, so they are gathered and cleared of passwords before anybody sees them.
        using var gathered = new StringWriter();
        var root = new CliCommand(
            "tablewright",
            "Typed SQL for C#: works with a project's schema files. Exit codes: 0 success, 1 bad arguments or schema, "
            + "2 the database differs from the files, 3 the database failed.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            Describe(output, gathered),
            Check(output, gathered),
        };
        foreach (var command in new DatabaseCommands(output, gathered).All())
        {
            root.Add(command);
        }

        try
        {
            return await root.Parse(arguments)
                .InvokeAsync(new() { Output = output, Error = gathered, EnableDefaultExceptionHandler = false });
        }
        catch (Exception error)
            when (error is DbException or MigrationException or IOException or TimeoutException or OperationCanceledException)
        {
            await gathered.WriteLineAsync($"tablewright: error: {error.Message}");
            return ExitCodes.DatabaseFailed;
        }
        finally
        {
            await errors.WriteAsync(Passwords.Hide(gathered.ToString()));
        }
    }

    private static CliCommand Describe(TextWriter output, TextWriter errors)
    {
        var files = new SchemaFiles();
        var format = new Option<string>("--format") { Description = "What to print.", DefaultValueFactory = _ => "json" };
        format.AcceptOnlyFromAmong("json", "text", "mermaid");
        var command = files.AddTo(new("describe", "Prints what the schema compiler makes of SQL files.") { format });
        command.SetAction(parsed =>
        {
            if (files.Read(parsed, errors) is not { } read)
            {
                return ExitCodes.BadInput;
            }

            var (catalog, isSound) = SchemaFiles.Compile(read, errors);
            output.WriteLine(parsed.GetValue(format) switch
            {
                "text" => CatalogText.Write(catalog),
                "mermaid" => CatalogDiagram.Write(catalog),
                _ => CatalogJson.Write(catalog),
            });
            return isSound ? ExitCodes.Success : ExitCodes.BadInput;
        });
        return command;
    }

    private static CliCommand Check(TextWriter output, TextWriter errors)
    {
        var files = new SchemaFiles();
        var command = files.AddTo(new("check", "Reports the errors and warnings in SQL files, as a build would."));
        command.SetAction(parsed =>
        {
            if (files.Read(parsed, errors) is not { } read)
            {
                return ExitCodes.BadInput;
            }

            var (declarations, scripts, _) = SchemaFiles.Separate(read);
            var (catalog, isSound) = SchemaFiles.Compile(declarations, errors);
            if (!((scripts == declarations || SchemaFiles.Compile(scripts, errors).IsSound) && isSound))
            {
                return ExitCodes.BadInput;
            }

            output.WriteLine($"No errors. Tables and views: {catalog.Relations.Count}.");
            return ExitCodes.Success;
        });
        return command;
    }
}
