using System.CommandLine;
using System.Data.Common;
using Tablewright.Compiler;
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
            + "2 the database differs from the files or a migration is not safe, 3 the database failed.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            Describe(output, gathered),
            Check(output, gathered),
        };
        foreach (var command in new MigrationCommands(output, gathered).All().Concat(new DatabaseCommands(output, gathered).All()))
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
        var (files, queries) = (new SchemaFiles(), new QueryFiles());
        var format = new Option<string>("--format") { Description = "What to print.", DefaultValueFactory = _ => "json" };
        format.AcceptOnlyFromAmong("json", "text", "mermaid");
        var listsFiles = new Option<bool>("--files") { Description = "Lists the files in their order, and why any is left out." };
        var command = files.AddTo(
            new("describe", "Prints what the schema compiler makes of SQL files.") { format, listsFiles, queries.Option });
        command.SetAction(parsed =>
        {
            if (files.Read(parsed, errors, queries.Matcher(parsed)) is not { } project
                || queries.Check(parsed, project.Declared, errors) is not { } found)
            {
                return ExitCodes.BadInput;
            }

            var catalog = project.Declared.Catalog;
            output.WriteLine(parsed.GetValue(format) switch
            {
                _ when parsed.GetValue(listsFiles) => string.Join(output.NewLine, project.Files.Select(LineOf)),
                "text" => CatalogText.Write(catalog),
                "mermaid" => CatalogDiagram.Write(catalog),
                _ => CatalogJson.Write(catalog, queries.AreGiven(parsed) ? found : null),
            });
            return SchemaFiles.Report([.. project.Diagnostics, .. found.Diagnostics], errors) ? ExitCodes.Success : ExitCodes.BadInput;
        });
        return command;

        static string LineOf(FileUse file) => $"{file.Use,-9} {file.Path}{(file.Note is null ? "" : $": {file.Note}")}";
    }

    private static CliCommand Check(TextWriter output, TextWriter errors)
    {
        var (files, queries) = (new SchemaFiles(), new QueryFiles());
        var command = files.AddTo(new("check", "Reports the errors and warnings in SQL files, as a build would.") { queries.Option });
        var migrations = new MigrationChecks(output, errors);
        migrations.AddTo(command);
        command.SetAction(parsed =>
        {
            if (files.Read(parsed, errors, queries.Matcher(parsed)) is not { } project
                || queries.Check(parsed, project.Declared, errors) is not { } found
                || !SchemaFiles.Report([.. project.Diagnostics, .. found.Diagnostics], errors))
            {
                return ExitCodes.BadInput;
            }

            var counted = queries.AreGiven(parsed) ? $" Queries: {found.Queries.Count}." : "";
            output.WriteLine($"No errors. Tables and views: {project.Declared.Catalog.Relations.Count}.{counted}");
            return migrations.Run(parsed, project);
        });
        return command;
    }
}
