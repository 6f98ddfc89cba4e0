using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.BuiltIns;

/// <summary>
/// The engine's own objects, and what extensions add. builtins.tsv is taken from the engine by build/postgres-builtins.sh,
/// whose SQL explains the format; extensions.tsv has common extensions that do not ship with it.
/// </summary>
internal static class BuiltInCatalog
{
    private const string Engine = "pg_catalog";

    private static readonly Dictionary<string, string> StandardNames = new()
    {
        ["int2"] = "smallint",
        ["int4"] = "integer",
        ["int8"] = "bigint",
        ["float4"] = "real",
        ["float8"] = "double precision",
        ["bool"] = "boolean",
        ["varchar"] = "character varying",
        ["varbit"] = "bit varying",
        ["numeric"] = "numeric",
        ["interval"] = "interval",
        ["json"] = "json",
    };

    private static readonly Dictionary<string, Section> Sections = ReadSections();
    private static readonly Dictionary<string, int> TypeIds;

    static BuiltInCatalog()
    {
        Objects = new();
        SchemaId = Objects.Add(new SchemaObject { Name = Engine }).Id;
        Objects.Add(new SchemaObject { Name = "information_schema" });
        foreach (var item in new SectionLoader(Objects.Named, SchemaId, extension: 0).Read(Sections[Engine].Rows))
        {
            Objects.Add(item);
        }

        Types = [.. Objects.All.OfType<TypeObject>()];
        TypeIds = Types.ToDictionary(type => type.Name, type => type.Id);
    }

    public static BuiltInObjects Objects { get; }

    public static IReadOnlyList<TypeObject> Types { get; }

    public static int SchemaId { get; }

    /// <summary>The ways to write built-in types, for suggestions.</summary>
    public static IEnumerable<string> TypeSpellings =>
        TypeIds.Keys.Concat(StandardNames.Values).Concat(["int", "serial", "bigserial", "smallserial", "decimal", "float"]);

    public static int TypeId(string name) => TypeIds[name];

    public static Section? FindExtension(string name) => name == Engine ? null : Sections.Find(name);

    /// <summary>The schema that an extension insists on.</summary>
    public static string? SchemaOfExtension(string name) => name == "postgis_topology" ? "topology" : null;

    public static string? ExtensionWithType(string type) =>
        Sections.FirstOrDefault(section => section.Key != Engine && section.Value.Defines(type)).Key;

    public static string Spell(string name, string modifier) => name switch
    {
        "timestamp" or "time" => $"{name}{modifier} without time zone",
        "timestamptz" or "timetz" => $"{name[..^2]}{modifier} with time zone",
        "bpchar" when modifier.Length > 0 => $"character{modifier}",
        "bit" when modifier.Length > 0 => $"bit{modifier}",
        _ => (StandardNames.Find(name) ?? Identifiers.Quote(name)) + modifier,
    };

    private static Dictionary<string, Section> ReadSections()
    {
        Dictionary<string, Section> sections = [];
        foreach (var resource in new[] { "builtins.tsv", "extensions.tsv" })
        {
            using var reader = new StreamReader(typeof(BuiltInCatalog).Assembly.GetManifestResourceStream(resource)!);
            Section? section = null;
            while (reader.ReadLine() is { } line)
            {
                if (line.StartsWith("section\t", StringComparison.Ordinal))
                {
                    var fields = line.Split(['\t', ','], StringSplitOptions.RemoveEmptyEntries);
                    sections[fields[1]] = section = new([.. fields.Skip(2)], [], ShipsWithEngine: resource == "builtins.tsv");
                }
                else if (line is not ['#', ..])
                {
                    section!.Rows.Add(line);
                }
            }
        }

        return sections;
    }

    /// <summary>The objects of one extension, and the extensions that it requires.</summary>
    internal sealed record Section(IReadOnlyList<string> Requires, List<string> Rows, bool ShipsWithEngine)
    {
        public bool Defines(string type) => Rows.Exists(row => row.StartsWith($"type\t{type}\t", StringComparison.Ordinal));
    }
}
