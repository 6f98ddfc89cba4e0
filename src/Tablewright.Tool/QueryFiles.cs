using System.CommandLine;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Tool;

/// <summary>The queries of some files, each with what its check has found.</summary>
internal sealed record CheckedQueries(
    IReadOnlyList<(string Name, CheckedStatement Statement)> Queries, IReadOnlyList<SchemaDiagnostic> Diagnostics);

/// <summary>The query files that a command is given.</summary>
internal sealed class QueryFiles
{
    public Option<string[]> Option { get; } = new("--queries")
    {
        Description = "A file of named queries to check against the schema, or a folder of such files. It can be given for each.",
        HelpName = "path",
    };

    public bool AreGiven(ParseResult parsed) => parsed.GetValue(Option) is [_, ..];

    /// <summary>Whether a file holds queries that the command is given, and so is no part of the schema.</summary>
    public Predicate<string> Matcher(ParseResult parsed)
    {
        var given = (parsed.GetValue(Option) ?? []).Select(DiskFiles.FullPath).Select(path => path.TrimEnd('/')).ToList();
        return file => given.Exists(path => file == path || file.StartsWith($"{path}/", StringComparison.Ordinal))
            && QueryFile.HasQueries(File.ReadAllText(file));
    }

    /// <summary>Checks the queries. If they cannot be read, says why and returns null.</summary>
    public CheckedQueries? Check(ParseResult parsed, SchemaCompilation schema, TextWriter errors)
    {
        List<(string, CheckedStatement)> queries = [];
        List<SchemaDiagnostic> diagnostics = [];
        try
        {
            foreach (var source in (parsed.GetValue(Option) ?? []).SelectMany(Read).DistinctBy(source => DiskFiles.FullPath(source.Path)))
            {
                var file = QueryFile.Split(source);
                var found = file.Queries.Select(query => (query.Name, Statement: schema.Check(source, query.Span))).ToList();
                queries.AddRange(found);
                var faults = file.Diagnostics.Concat(found.SelectMany(query => query.Statement.Diagnostics));
                diagnostics.AddRange(faults.OrderBy(fault => fault.Location.Offset));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            errors.WriteLine($"tablewright: error: {error.Message}");
            return null;
        }

        return new(queries, diagnostics);
    }

    private static List<SourceText> Read(string path)
    {
        var files = Directory.Exists(path) ? DiskFiles.Below(path).Where(DiskFiles.IsSql).Order(StringComparer.Ordinal).ToList()
            : File.Exists(path) ? [path]
            : throw new FileNotFoundException($"There is no file or folder '{path}'.");
        var sources = files.ConvertAll(file => new SourceText(SqlFileDecoder.Decode(file, File.ReadAllBytes(file))));
        return sources.Exists(source => QueryFile.HasQueries(source.Text))
            ? sources
            : throw new FileNotFoundException($"'{path}' holds no query. Each starts at a line such as '-- name: GetBook'.");
    }
}
