using System.Text;
using Tablewright.Compiler.Description;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Description.DescriptionFormat;

namespace Tablewright.Compiler;

/// <summary>A name that a table or, with <paramref name="Column"/>, one of its columns had in SQL until a migration changed it.</summary>
/// <param name="Table">The table's present name.</param>
/// <param name="Column">The column's present name.</param>
/// <param name="Former">The old name.</param>
/// <param name="File">The migration.</param>
internal sealed record RenamedInSql(string Table, string? Column, string Former, string File)
{
    public string Present => Column ?? Table;

    /// <summary>The renames of a catalog's tables and views, and of their columns.</summary>
    public static IEnumerable<RenamedInSql> Among(IEnumerable<SqlRename> renames, Catalog catalog)
    {
        HashSet<QualifiedName> relations = [.. catalog.Relations.Select(relation => relation.Name)];
        return renames.Where(rename => relations.Contains(rename.Owner))
            .Select(rename => new RenamedInSql(rename.Owner.Name, rename.Member, rename.Former, rename.File));
    }
}

/// <summary>
/// A schema as its assembly describes it for those who check SQL against it: its DDL, and its renames. These entries of the description
/// stand only in the assembly's attributes, which the runtime never reads.
/// </summary>
internal sealed class SchemaSource
{
    private const string Definition = "definition";
    private const string Renamed = "sql-rename";

    private readonly Lazy<SchemaCompilation> _compilation;

    private SchemaSource(string @namespace, SqlDialect dialect, List<DescriptionReader.Entry> entries)
    {
        (Namespace, Dialect, Entries) = (@namespace, dialect.Name, entries.ToLookup(entry => entry.Kind));
        Renames = [.. Entries[Renamed].Select(entry =>
            new RenamedInSql(entry.Text(Fields.Owner), entry.Find(Fields.Column), entry.Text(Fields.Former), entry.Text(Fields.File)))];

        // In a file of its own, the semicolons in the body of a routine need no DELIMITER.
        _compilation = new(() => dialect.Replay(
            Entries[Definition].First().List("sql").ConvertAll(statement => dialect.Parse(new SqlFile("schema.sql", statement))),
            isOnHost: false,
            CancellationToken.None));
    }

    /// <summary>A schema whose files are at hand.</summary>
    public SchemaSource(string @namespace, SchemaProject project)
        : this(@namespace, project.Dialect, [])
    {
        _compilation = new(() => project.Declared);
        Renames = [.. RenamedInSql.Among(project.Renames, project.Declared.Catalog)];
    }

    public string Namespace { get; }

    public string Dialect { get; }

    /// <summary>All entries of its description, by their kinds.</summary>
    public ILookup<string, DescriptionReader.Entry> Entries { get; }

    /// <summary>The latest first.</summary>
    public List<RenamedInSql> Renames { get; }

    /// <summary>It is replayed at its first use.</summary>
    public SchemaCompilation Compilation => _compilation.Value;

    /// <summary>The entries to add to a description.</summary>
    public static string Write(SchemaCompilation schema, IEnumerable<RenamedInSql> renames) =>
        WriteEntry(Definition, schema.ToDdl().Select(statement => ("sql", (string?)statement))) + string.Concat(renames.Select(rename =>
            WriteEntry(
                Renamed,
                [(Fields.Owner, rename.Table), (Fields.Column, rename.Column), (Fields.Former, rename.Former),
                    (Fields.File, rename.File)])));

    /// <summary>An entry, without the fields that are null.</summary>
    public static string WriteEntry(string kind, IEnumerable<(string Name, string? Value)> fields)
    {
        var entry = new StringBuilder(";").Append(kind);
        foreach (var (name, value) in fields.Where(field => field.Value is not null))
        {
            entry.Append(',').Append(name).Append('=').Append(Encode(value!));
        }

        return entry.ToString();
    }

    /// <summary>The schemas that the parts of descriptions make. One that release 1.0 compiled is not among them.</summary>
    public static IEnumerable<SchemaSource> Read(IEnumerable<string> descriptions)
    {
        var parts = descriptions.Select(text => text.Split(';').Select(entry => new DescriptionReader.Entry(entry)).ToList())
            .Where(entries => entries[0].Kind == Header && entries[0].Text(Fields.FormatVersion) == DescriptionFormat.Version);
        foreach (var schema in parts.GroupBy(entries => entries[0].Text(Fields.Namespace)))
        {
            var entries = schema.SelectMany(part => part).ToList();
            if (entries.Exists(entry => entry.Kind == Definition) && SqlDialect.Find(entries[0].Text(Fields.Dialect)) is { } dialect)
            {
                yield return new(schema.Key, dialect, entries);
            }
        }
    }
}
