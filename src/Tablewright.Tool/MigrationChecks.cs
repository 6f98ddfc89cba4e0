using System.CommandLine;
using Tablewright.Compiler;
using Tablewright.Compiler.Scripts;
using Tablewright.Tool.Deployed;
using CliCommand = System.CommandLine.Command;

namespace Tablewright.Tool;

/// <summary>The options of <c>check</c> that ask what the migrations would do to a database and a program that are running.</summary>
internal sealed class MigrationChecks(TextWriter output, TextWriter errors)
{
    private readonly Option<bool> _hazards = new("--hazards")
    {
        Description = "Names the steps that lock, scan or rewrite a table, lose data or can fail on rows.",
    };

    private readonly Option<string> _since = new("--since")
    {
        Description = "With --hazards, looks only at the migrations after this one.",
        HelpName = "migration",
    };

    private readonly Option<string[]> _deployed = new("--deployed")
    {
        Description = "An assembly or the folder of the build that is running, which the migrations must not break. It can be repeated.",
        HelpName = "path",
    };

    private readonly Option<string> _namespace = new("--namespace")
    {
        Description = "With --deployed, the namespace of the schema, where the build has several.",
    };

    public CliCommand AddTo(CliCommand command)
    {
        Array.ForEach<Option>([_hazards, _since, _deployed, _namespace], command.Add);
        foreach (var (option, needed) in new (Option, Option)[] { (_since, _hazards), (_namespace, _deployed) })
        {
            option.Validators.Add(result =>
            {
                if (result.GetResult(needed) is null or { Implicit: true })
                {
                    result.AddError($"{option.Name} goes with {needed.Name}.");
                }
            });
        }

        return command;
    }

    /// <summary>Runs those that are asked for, and returns the exit code.</summary>
    public int Run(ParseResult parsed, SchemaProject project)
    {
        try
        {
            var isSafe = !parsed.GetValue(_hazards) || CheckHazards(project, parsed.GetValue(_since));
            isSafe &= parsed.GetValue(_deployed) is not [_, ..] paths || CheckDeployed(project, paths, parsed.GetValue(_namespace));
            return isSafe ? ExitCodes.Success : ExitCodes.Differs;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or BadImageFormatException)
        {
            errors.WriteLine($"tablewright: error: {error.Message}");
            return ExitCodes.BadInput;
        }
    }

    private bool CheckHazards(SchemaProject project, string? since)
    {
        var scripts = project.Scripts.ToList();
        if (since is not null)
        {
            // The name may be a path, or stop short at the end of a word, as a version number does.
            bool Names(string path) => path.StartsWith(since, StringComparison.Ordinal)
                && (path.Length == since.Length || !char.IsLetterOrDigit(path[since.Length]));
            var index = scripts.FindLastIndex(script => Names(script.Path) || script.Path.Split('/').Any(Names));
            scripts = index < 0
                ? throw new IOException($"No migration is named '{since}'. 'tablewright describe --files' lists them.")
                : scripts[(index + 1)..];
        }

        var hazards = MigrationHazards.In(project, scripts);
        hazards.ForEach(output.WriteLine);
        output.WriteLine($"Hazards: {hazards.Count}. Migrations: {scripts.Count}.");
        return hazards.Count == 0;
    }

    private bool CheckDeployed(SchemaProject project, string[] paths, string? @namespace)
    {
        var build = new DeployedBuild(paths, project.Migrated.Catalog, @namespace);
        var uses = new SchemaUses(build);
        var breaks = new Breaks(build, uses, project.Migrated);
        if (uses.Tables.Count == 0)
        {
            breaks.Doubts.Add("these assemblies use no table. Name those of the program too, or its folder");
        }

        breaks.Certain.ForEach(line => output.WriteLine($"breaking: {line}"));
        breaks.Doubts.ForEach(line => output.WriteLine($"cannot tell: {line}"));
        if (uses.PlainSql.Count > 0)
        {
            output.WriteLine($"note: plain SQL was only searched for names. It is sent in {string.Join(", ", uses.PlainSql)}");
        }

        var read = string.Join(", ", build.Assemblies.Select(assembly => Path.GetFileName(assembly.Path)));
        var isSafe = breaks.Certain.Count + breaks.Doubts.Count == 0;
        output.WriteLine(
            isSafe ? $"The migrations keep what is used in {read}."
            : $"The migrations {(breaks.Certain.Count > 0 ? "would" : "may")} break {read}.");
        return isSafe;
    }
}
