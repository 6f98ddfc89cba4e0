using System.CommandLine;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;
using CliCommand = System.CommandLine.Command;

namespace Tablewright.Tool;

/// <summary>The files that a command is given, and what is said about them.</summary>
internal sealed class SchemaFiles
{
    private readonly Option<string> _dialect = new("--dialect")
    {
        Description = "The engine that the files are written for. A project tells that by itself.",
    };

    private readonly System.CommandLine.Argument<string[]> _paths = new("paths")
    {
        Description = "SQL files, plans and changelogs, projects that stand for the files which their build takes, and other folders, "
            + "which stand for every .sql file below them. Without any, the project in the current folder.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> _variables = new("--var")
    {
        Description = "The value of a variable in the files. It can be given for each.",
        HelpName = "name=value",
    };

    private readonly Option<string> _environment =
        new("--environment") { Description = "The environment whose files and changesets count." };
    private readonly Option<string> _host = new("--host") { Description = "The service whose objects a new database has." };
    private readonly Option<string> _sortBy = new("--sort-by") { Description = "Whether 2 comes before 10, or after it as in DbUp." };
    private readonly Option<bool> _inOrder = new("--in-order") { Description = "Takes the paths in the order in which they are given." };

    public SchemaFiles()
    {
        _dialect.AcceptOnlyFromAmong([.. SqlDialect.All.Select(known => known.Name)]);
        _host.AcceptOnlyFromAmong(FileSettings.Supabase, "none");
        _sortBy.AcceptOnlyFromAmong("numbers", "letters");
        _variables.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => token.Value.IndexOf('=', StringComparison.Ordinal) < 1))
            {
                result.AddError("--var takes a name with a value, as in --var schema=app.");
            }
        });
    }

    /// <summary>Prints diagnostics, and says whether none is an error.</summary>
    public static bool Report(IReadOnlyList<SchemaDiagnostic> diagnostics, TextWriter errors)
    {
        foreach (var diagnostic in diagnostics)
        {
            errors.WriteLine(diagnostic);
        }

        return !diagnostics.Any(diagnostic => diagnostic.Rule.IsError);
    }

    /// <summary>Compiles the files that paths stand for, as a build would.</summary>
    /// <param name="paths">Files, folders and projects.</param>
    /// <param name="dialect">The dialect, unless a project is to tell it.</param>
    /// <param name="adjust">Changes the settings of a file, given the index of the path that it comes from.</param>
    /// <param name="isQueryFile">Tells the files that are no part of the schema.</param>
    /// <exception cref="IOException">A path stands for no file, or the dialect is not known.</exception>
    public static SchemaProject Load(
        IReadOnlyList<string> paths, string? dialect, Func<FileSettings, int, FileSettings> adjust, Predicate<string>? isQueryFile = null)
    {
        var disk = new DiskFiles();
        var found = paths.Select(path => disk.Add(path, dialect)).ToList();
        var names = dialect is not null ? [dialect] : found.SelectMany(files => files.Dialects).Distinct().ToList();
        if (names is not [var name] || SqlDialect.Find(name) is not { } known)
        {
            throw new IOException(names.Count > 1
                ? $"The files could be for {string.Join(" or ", names)}. Say which with --dialect."
                : "Say which engine the files are for, with --dialect postgres, sqlite or mysql.");
        }

        var inputs =
            found.SelectMany((files, index) => files.Inputs.Select(input => input with { Settings = adjust(input.Settings, index) }));
        return inputs.Where(input => isQueryFile?.Invoke(input.Path) != true).ToList() is [_, ..] schema
            ? SchemaProject.Load(known, schema, disk.ToTree())
            : throw new IOException("The paths hold only queries. Name the files of the schema too.");
    }

    public CliCommand AddTo(CliCommand command)
    {
        AddOptionsTo(command).Add(_paths);
        return command;
    }

    /// <summary>For a command that takes its paths in another way.</summary>
    public CliCommand AddOptionsTo(CliCommand command)
    {
        Option[] options = [_dialect, _variables, _environment, _host, _sortBy, _inOrder];
        Array.ForEach(options, command.Add);
        return command;
    }

    public string[] GivenPaths(ParseResult parsed) => parsed.GetValue(_paths) ?? [];

    /// <summary>Compiles the files. If they cannot be read, says why and returns null.</summary>
    public SchemaProject? Read(
        ParseResult parsed, TextWriter errors, Predicate<string>? isQueryFile = null, string[]? paths = null, string? dialect = null)
    {
        try
        {
            paths ??= GivenPaths(parsed) is [_, ..] given ? given : [ProjectSearch.RequireHere()];
            return Load(paths, dialect ?? parsed.GetValue(_dialect), (settings, index) => Adjust(settings, index, parsed), isQueryFile);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            errors.WriteLine($"tablewright: error: {error.Message}");
            return null;
        }
    }

    /// <summary>The command line counts over a project's settings.</summary>
    private FileSettings Adjust(FileSettings settings, int index, ParseResult parsed)
    {
        var variables = (parsed.GetValue(_variables) ?? []).Select(pair => pair.Split('=', 2)).Select(pair => (pair[0], pair[1])).Reverse();
        return settings with
        {
            Variables = variables.Concat(settings.Variables).ToEquatableArray(),
            Environment = parsed.GetValue(_environment) ?? settings.Environment,
            Host = parsed.GetValue(_host) ?? settings.Host,
            SortBy = parsed.GetValue(_sortBy) is { } order ? Enum.Parse<NameOrder>(order, ignoreCase: true) : settings.SortBy,
            Order = parsed.GetValue(_inOrder) ? index : settings.Order,
        };
    }
}
