using Tablewright.Compiler;
using Tablewright.Compiler.Description;
using Tablewright.Compiler.Model;

namespace Tablewright.Tool.Deployed;

/// <summary>The generated class of a table or view.</summary>
/// <param name="Name">The full name of the class.</param>
/// <param name="Rows">The full names of its record and, unless it is a view, of its insert record.</param>
/// <param name="Schema">The description of that one table.</param>
internal sealed record TableClass(string Name, List<string> Rows, SchemaDescription Schema)
{
    public RelationDescription Description => Schema.Relations[0];
}

/// <summary>The assemblies of a build, and the one schema of theirs that is being checked.</summary>
internal sealed class DeployedBuild
{
    /// <exception cref="IOException">The paths hold no build with such a schema.</exception>
    public DeployedBuild(IEnumerable<string> paths, Catalog migrated, string? @namespace)
    {
        Assemblies = ReadAll(paths);
        var attributes = Assemblies.SelectMany(assembly => assembly.Attributes).ToList();
        AllTables = [.. attributes.Where(attribute => attribute.Class is not null).Select(ClassOf).DistinctBy(table => table.Name)];
        Sources = [.. SchemaSource.Read(attributes.Where(attribute => attribute.Class is null).Select(attribute => attribute.Text))];

        var names = AllTables.Select(table => (table.Schema.Dialect, table.Schema.Namespace))
            .Concat(Sources.Select(source => (source.Dialect, source.Namespace)))
            .Where(schema => schema.Dialect == migrated.Dialect).Select(schema => schema.Namespace).Distinct().ToList();
        var chosen = names.FindAll(name => @namespace is null || name == @namespace) switch
        {
            [var only] => only,
            _ when names.Count == 0 => throw new IOException(
                $"The build has no {migrated.Dialect} schema of Tablewright. The assembly that has it must be named, or lie beside them."),
            _ => throw new IOException($"The build has the schemas {string.Join(", ", names)}. Say which is meant with --namespace."),
        };
        HasOtherSchemas = names.Count > 1;
        Tables = AllTables.FindAll(table => table.Schema.Dialect == migrated.Dialect && table.Schema.Namespace == chosen);
        Source = Sources.Find(source => source.Namespace == chosen);
        Catalog = Source?.Compilation.Catalog ?? new Catalog(migrated.Dialect, migrated.DefaultSchema);
        if (Source is null)
        {
            Catalog = Catalog with { Relations = new([.. Tables.Select(RelationOf)]) };
        }
    }

    /// <summary>Those that may send SQL.</summary>
    public List<CompiledAssembly> Assemblies { get; }

    public List<TableClass> AllTables { get; }

    public List<TableClass> Tables { get; }

    public List<SchemaSource> Sources { get; }

    public bool HasOtherSchemas { get; }

    /// <summary>Null if release 1.0 compiled it, which recorded no SQL types.</summary>
    public SchemaSource? Source { get; }

    /// <summary>The schema that it was built with.</summary>
    public Catalog Catalog { get; }

    public QualifiedName NameOf(TableClass table) =>
        new(table.Description.Name.Schema is [_, ..] schema ? schema : Catalog.DefaultSchema, table.Description.Name.Name);

    /// <summary>A file stands for itself and for what it refers to in its folder, and a folder for all its assemblies.</summary>
    private static List<CompiledAssembly> ReadAll(IEnumerable<string> paths)
    {
        Dictionary<string, CompiledAssembly?> read = [];
        CompiledAssembly? Visit(string path)
        {
            if (read.TryGetValue(path, out var known))
            {
                return known;
            }

            var assembly = read[path] = CompiledAssembly.Read(path);
            foreach (var name in assembly?.References ?? [])
            {
                var beside = Path.Combine(Path.GetDirectoryName(path)!, $"{Path.GetFileName(name)}.dll");
                if (File.Exists(beside))
                {
                    Visit(beside);
                }
            }

            return assembly;
        }

        foreach (var path in paths)
        {
            if (Directory.Exists(path))
            {
                Directory.GetFiles(Path.GetFullPath(path), "*.dll").Order(StringComparer.Ordinal).ToList().ForEach(file => Visit(file));
            }
            else if (!File.Exists(path))
            {
                throw new IOException($"There is no file or folder '{path}'.");
            }
            else if (Visit(Path.GetFullPath(path)) is null)
            {
                throw new IOException($"'{path}' is no .NET assembly. Of a native or single-file program, name the .dll it was made from.");
            }
        }

        var assemblies = read.Values.OfType<CompiledAssembly>().Where(assembly => assembly.Methods.Count > 0).ToList();
        return assemblies.Find(assembly => assembly.IsReferenceOnly) is { } empty
            ? throw new IOException($"'{empty.Path}' is a reference assembly, which has no code. Name the one that is deployed.")
            : assemblies;
    }

    private static TableClass ClassOf(DescribingAttribute attribute)
    {
        var rows = attribute.Base!.Arguments.Select(row => row.Name).ToList();
        var schema = attribute.Name.EndsWith("TableFactsAttribute", StringComparison.Ordinal)
            ? FirstReleaseFormats.ReadTable(attribute.Text, rows.Count > 1 ? RelationForm.Table : RelationForm.View)
            : DescriptionReader.TryRead(attribute.Text);
        return schema is { Relations: [_] }
            ? new(attribute.Class!, rows, schema)
            : throw new IOException($"A later version of Tablewright compiled {attribute.Class}. Update the tool.");
    }

    private Relation RelationOf(TableClass table) => new(
        NameOf(table),
        table.Description.IsTable ? RelationKind.Table : RelationKind.View,
        new([.. table.Description.Columns.Select(ColumnOf)]),
        default);

    private static Column ColumnOf(ColumnDescription column) => new(column.Name, DataType.Unknown, column.IsNullable, default)
    {
        Default = column.Default,
        Generation = column.Filling switch
        {
            Filling.Computed => Generation.Computed,
            Filling.AlwaysIdentity => Generation.Always,
            Filling.Identity => Generation.ByDefault,
            _ => Generation.None,
        },
    };
}
