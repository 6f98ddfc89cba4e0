using System.CommandLine;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using CliCommand = System.CommandLine.Command;

namespace Tablewright.Tool;

/// <summary>The commands that write migrations. They need no database.</summary>
internal sealed class MigrationCommands(TextWriter output, TextWriter errors)
{
    private const int MostWarnings = 10;

    private readonly SchemaFiles _files = new();

    private readonly Option<bool> _allowDataLoss = new("--allow-data-loss")
    {
        Description = "Writes the steps that drop tables or columns, or that may alter stored values.",
    };

    private readonly Option<bool> _online = new("--online")
    {
        Description = "On PostgreSQL, builds indexes and checks rows without blocking writes, in several transactions.",
    };

    public IEnumerable<CliCommand> All() => [Diff(), New()];

    private static Option<string[]> Side(string name, string description) =>
        new(name) { Description = description, HelpName = "paths", Required = true, AllowMultipleArgumentsPerToken = true };

    private CliCommand Diff()
    {
        var from = Side("--from", "The files, folders or project of the schema that the database has.");
        var to = Side("--to", "The same for the schema that it is to have.");
        var command = _files.AddOptionsTo(
            new("diff", "Prints the SQL that leads from one schema to another.") { from, to, _allowDataLoss, _online });
        command.SetAction(parsed =>
        {
            if (_files.Read(parsed, errors, paths: parsed.GetRequiredValue(to)) is not { } goal
                || _files.Read(parsed, errors, paths: parsed.GetRequiredValue(from), dialect: goal.Dialect.Name) is not { } start
                || !SchemaFiles.Report([.. start.Diagnostics.Union(goal.Diagnostics).Where(Matters)], errors)
                || Plan(start.Declared, goal, goal.Declared.End, parsed) is not { } migration)
            {
                return ExitCodes.BadInput;
            }

            output.Write(migration.Script);
            return ExitCodes.Success;
        });
        return command;
    }

    private CliCommand New()
    {
        var name = new System.CommandLine.Argument<string>("name") { Description = "What the migration does, as in add-isbn." };
        name.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var text }] && (text is "" || !text.All(c => char.IsLetterOrDigit(c) || c is '-' or '_')))
            {
                result.AddError("The name of a migration is made of letters, digits, '-' and '_'.");
            }
        });
        var command = _files.AddTo(
            new("new", "Writes the migration from a project's migrations to its schema file.") { name, _allowDataLoss, _online });
        command.SetAction(parsed =>
        {
            try
            {
                return WriteNew(parsed.GetRequiredValue(name), parsed) ? ExitCodes.Success : ExitCodes.BadInput;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                errors.WriteLine($"tablewright: error: {error.Message}");
                return ExitCodes.BadInput;
            }
        });
        return command;
    }

    private bool WriteNew(string name, ParseResult parsed)
    {
        if (_files.Read(parsed, errors) is not { } project || !SchemaFiles.Report([.. project.Diagnostics.Where(Matters)], errors))
        {
            return false;
        }

        var start = project.WithoutSchemaFiles?.Invoke() ?? throw new IOException(
            "There is no schema.sql or *.schema.sql to write a migration from. 'tablewright diff' compares any two schemas.");
        var goal = project.Declared.End;
        if (Plan(start, project, goal with { Store = Goals.WithoutHistory(goal.Store, start.End.Store) }, parsed) is not { } migration)
        {
            return false;
        }

        if (migration.Parts.Count == 0)
        {
            output.WriteLine("The migrations already make the schema. Nothing has been written.");
            return true;
        }

        var files = new NewFiles(project);
        var written = files.Write(name, migration, DateTime.UtcNow);
        written.ForEach(output.WriteLine);

        // A plan, a changelog or the project's own list of files may have to name it.
        var given = _files.GivenPaths(parsed);
        var after = _files.Read(parsed, errors, paths: given is [] || project.HasBoth ? null : [.. given, files.Folder]);
        var run = after?.Scripts.Select(script => DiskFiles.FullPath(script.File.File.Path)) ?? [];
        return run.Contains(DiskFiles.FullPath(written[0])) ? true : throw new IOException(
            $"'{written[0]}' is written, but is not among the files that run. Add it to what lists them, or give it another name.");
    }

    /// <summary>Either schema may be empty, and no C# is made of them.</summary>
    private static bool Matters(SchemaDiagnostic found) => found.Rule != SchemaRules.NoTables && found.Rule != SchemaRules.TypeNotInferred;

    /// <summary>Plans a migration. If it cannot or must not be written, says why and returns null.</summary>
    private WrittenMigration? Plan(SchemaCompilation start, SchemaProject project, Checkpoint goal, ParseResult parsed)
    {
        var migration = WrittenMigration.Between(project.Dialect, start.End, goal, parsed.GetValue(_online));
        foreach (var problem in migration.Problems)
        {
            errors.WriteLine($"tablewright: error: The migration cannot be written. {problem}");
        }

        var isRefused = migration.Losses.Count > 0 && !parsed.GetValue(_allowDataLoss);
        foreach (var (message, rename) in migration.Losses)
        {
            errors.WriteLine($"tablewright: {(isRefused ? "error" : "warning")}: {message}{(rename is null ? "" : $" {rename}")}");
        }

        if (isRefused)
        {
            errors.WriteLine("Nothing has been written. If this loss of data is meant, add --allow-data-loss.");
            return null;
        }

        foreach (var decision in migration.Decisions)
        {
            errors.WriteLine($"tablewright: warning: The migration waits for a decision, at '-- {Hints.Decide}'. {decision}");
        }

        var unkept = UnkeptStatements.Find(start, project.Declared, migration.Remade).ToList();
        SchemaFiles.Report([.. unkept.Take(MostWarnings)], errors);
        errors.Write(unkept.Count > MostWarnings ? $"There are {unkept.Count - MostWarnings} more such statements.{errors.NewLine}" : "");
        return migration.Problems.Count == 0 ? migration : null;
    }
}
