using System.CommandLine;
using Tablewright.Compiler;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;
using CliCommand = System.CommandLine.Command;

namespace Tablewright.Tool;

/// <summary>The dialect and the files that a command is given.</summary>
internal sealed class SchemaFiles
{
    public static readonly EnumerationOptions EveryFileBelow = new()
    {
        RecurseSubdirectories = true,
        MatchCasing = MatchCasing.CaseInsensitive,
        IgnoreInaccessible = false,
    };

    private readonly Option<string> _dialect = new("--dialect")
    {
        Description = "The engine that the files are written for.",
        Required = true,
    };

    private readonly System.CommandLine.Argument<string[]> _paths = new("paths")
    {
        Description = "SQL files, projects that stand for the files which their build takes, and other folders, which stand for every "
            + ".sql file below them. They are read in migration order.",
        Arity = ArgumentArity.OneOrMore,
    };

    public SchemaFiles() => _dialect.AcceptOnlyFromAmong([.. SqlDialect.All.Select(known => known.Name)]);

    /// <summary>Compiles the files, and prints the diagnostics.</summary>
    public static (Catalog Catalog, bool IsSound) Compile(IReadOnlyList<ParsedFile> files, TextWriter errors)
    {
        var result = files[0].Dialect.Compile(files);
        foreach (var diagnostic in result.Diagnostics)
        {
            errors.WriteLine(diagnostic);
        }

        return (result.Catalog, !result.Diagnostics.Any(diagnostic => diagnostic.Rule.IsError));
    }

    /// <summary>As in a build: where there are both, the schema file gives the types and the migrations are what is run.</summary>
    public static SchemaLayout<ParsedFile> Separate(List<ParsedFile> files) => SchemaLayout.Of(files, PathOf);

    /// <summary>
    /// The path from the current folder, as a build has it from the project's. Within a migrations folder, it starts there.
    /// </summary>
    public static string PathOf(ParsedFile file)
    {
        var (here, full) = (Directory.GetCurrentDirectory(), Path.GetFullPath(file.File.Path));
        var isInside = Path.GetFileName(here).Equals("migrations", StringComparison.OrdinalIgnoreCase);
        return Path.GetRelativePath(isInside ? Path.GetDirectoryName(here)! : here, full).Replace('\\', '/');
    }

    public CliCommand AddTo(CliCommand command)
    {
        command.Add(_dialect);
        command.Add(_paths);
        return command;
    }

    /// <summary>Parses the files. If they cannot be read, says why and returns null.</summary>
    public List<ParsedFile>? Read(ParseResult parsed, TextWriter errors)
    {
        var dialect = SqlDialect.Find(parsed.GetRequiredValue(_dialect))!;
        try
        {
            var paths = parsed.GetRequiredValue(_paths).SelectMany(path => Expand(path, dialect)).DistinctBy(Path.GetFullPath);
            return [.. paths.Select(path => dialect.Parse(SqlFileDecoder.Decode(path, File.ReadAllBytes(path))))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            errors.WriteLine($"tablewright: error: {error.Message}");
            return null;
        }
    }

    private static string[] Expand(string path, SqlDialect dialect)
    {
        if (ProjectSearch.Find(path, dialect.Name) is { } ofProject)
        {
            return ofProject;
        }

        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [path] : throw new FileNotFoundException($"There is no file or folder '{path}'.");
        }

        // A build may have copied the files into its output.
        var files = Directory.GetFiles(path, "*.sql", EveryFileBelow)
            .Where(file => !Path.GetRelativePath(path, file).Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj"));
        return files.ToArray() is [_, ..] found ? found : throw new FileNotFoundException($"The folder '{path}' holds no .sql file.");
    }
}
