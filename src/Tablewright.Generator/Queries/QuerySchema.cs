using Tablewright.Compiler;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Generator.Converters;
using Tablewright.Generator.Mapping;
using Tablewright.Generator.Model;
using Tablewright.Generator.Pipeline;
using Tablewright.Generator.Settings;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Queries;

/// <summary>
/// A schema that statements are checked against, of this project or of one that it references. It does no work until one is. It compares
/// by reference, since a statement can depend on more than the catalog has.
/// </summary>
internal sealed class QuerySchema(
    string @namespace, Func<SchemaCompilation> compile, TableFilter filter, EquatableArray<Converter> converters, bool isReferenced)
{
    private readonly Lazy<SchemaCompilation> _compilation = new(compile);

    // An editor runs the generator on several threads, and the mapper keeps state.
    private readonly object _gate = new();

    public string Namespace => @namespace;

    public bool IsReferenced => isReferenced;

    public SchemaCompilation Compilation => _compilation.Value;

    public string Dialect => Compilation.Catalog.Dialect;

    private CatalogMapper Mapper => field ??= new(new CompiledSchema(@namespace, Compilation.Catalog, filter, default), converters);

    private HashSet<string> Names => field ??= [.. Mapper.GeneratedNames()];

    /// <summary>What another project writes in the place of each mapping that is internal to the schema's own, the longest first.</summary>
    private List<(string Mapping, string Public)> Substitutes => field ??= ListSubstitutes();

    /// <summary>Picks the schema of that namespace, or else the only one. The project's own come before those that it references.</summary>
    public static QuerySchema? Choose(IReadOnlyList<QuerySchema> all, string? wanted, string how, out string problem)
    {
        var matching = all.Where(schema => (wanted ?? schema.Namespace) == schema.Namespace).ToList();
        var candidates = matching.TrueForAll(schema => schema.IsReferenced) ? matching : matching.FindAll(schema => !schema.IsReferenced);
        var known = string.Join(", ", all.Select(schema => $"'{schema.Namespace}'"));
        problem = all.Count == 0
            ? "There is no schema to check this against. Add one, or reference a project that has one and uses version 1.1 or later."
            : candidates.Count == 0 ? $"No schema has the namespace '{wanted}'. There are: {known}."
            : $"There are several schemas: {known}. Say which is meant: {string.Format(null, how, candidates[0].Namespace)}.";
        return candidates is [var only] ? only : null;
    }

    public bool HasType(string fullName)
    {
        lock (_gate)
        {
            return Names.Contains(fullName);
        }
    }

    /// <summary>The full name of the generated type that code means by a name, which the C# compiler cannot know yet.</summary>
    public string? Resolve(string written)
    {
        var ending = "." + written.Replace("global::", "");
        lock (_gate)
        {
            return Names.Where(name => name.Replace("global::", ".").EndsWith(ending, StringComparison.Ordinal))
                .OrderBy(name => name.Length).FirstOrDefault();
        }
    }

    public GeneratedTable? FindTable(QualifiedName name)
    {
        lock (_gate)
        {
            return Mapper.FindTable(name);
        }
    }

    public GeneratedTable? FindTableOfRecord(string record)
    {
        lock (_gate)
        {
            return Mapper.TableOfRecord(record) is { } name ? Mapper.FindTable(name) : null;
        }
    }

    public Converter? ConverterOf(TableColumn column)
    {
        lock (_gate)
        {
            return Mapper.ConverterOf(column);
        }
    }

    /// <summary>The C# type of a value that is not null, or null if this project cannot reach its mapping.</summary>
    public MappedType? Map(DataType type, TableColumn? origin)
    {
        lock (_gate)
        {
            var mapped = Mapper.MapValue(type, origin);
            if (!isReferenced || !IsInternal(mapped.Mapping))
            {
                return mapped;
            }

            var (mapping, substitute) = Substitutes.Find(known => IsOrWraps(mapped.Mapping, known.Mapping));
            var reachable = mapping is null ? mapped.Mapping : mapped.Mapping.Replace(mapping, substitute);
            return IsInternal(reachable) ? null : mapped with { Mapping = reachable };
        }
    }

    private static bool IsInternal(string mapping) => mapping.Contains(".Types.Of") || mapping.Contains("SqlTypes.Converted(");

    private static bool IsOrWraps(string mapping, string part) =>
        mapping == part || mapping.Contains($"({part})") || mapping.Contains($"({part},");

    private List<(string Mapping, string Public)> ListSubstitutes()
    {
        var ofColumns =
            from name in Mapper.TableNames
            let table = Mapper.FindTable(name)!
            from column in table.Columns
            let type = column.Type.NotNull()
            where IsInternal(type.Mapping)
            select (type.Mapping, $"{Infrastructure}CheckedSql.TypeOf<{type.Name}>({table.Instance}.{column.Name})");
        return [.. ofColumns.Concat(Mapper.EnumMappings()).OrderByDescending(known => known.Mapping.Length)];
    }
}
