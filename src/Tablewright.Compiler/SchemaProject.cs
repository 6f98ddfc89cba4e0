using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>A file that a setting or the command line names for a schema.</summary>
/// <param name="Path">Its full path, as <see cref="Paths.Normalize"/> gives it.</param>
/// <param name="Settings">What is said about it.</param>
/// <param name="Parsed">What <see cref="SqlDialect.Parse(SqlFile, FileSettings, CancellationToken)"/> gave, if that is at hand.</param>
public sealed record SchemaInput(string Path, FileSettings Settings, ParsedFile? Parsed = null);

/// <summary>What the migrator runs, and records under one name.</summary>
/// <param name="Path">Its path from the project's folder. A part of a file has <c>#</c> and a name or number after that.</param>
/// <param name="File">Its statements.</param>
/// <param name="Content">The text that its checksum is made of.</param>
public sealed record PlannedScript(string Path, ParsedFile File, SqlFile Content)
{
    /// <summary>When it runs, if its name does not tell.</summary>
    public string? Kind { get; init; }

    /// <summary>Whether a changelog has it run outside a transaction.</summary>
    public bool OptsOutOfTransaction { get; init; }

    /// <summary>Why the migrator must not run it, if it must not.</summary>
    public string? Refusal { get; init; }
}

/// <summary>What has become of a file.</summary>
/// <param name="Path">Its path from the project's folder.</param>
/// <param name="Use">One word: <c>types</c>, <c>run</c>, <c>both</c>, <c>included</c> or <c>left out</c>.</param>
/// <param name="Note">Why, or when.</param>
public sealed record FileUse(string Path, string Use, string? Note = null);

/// <summary>All that the files of one schema come to. The build and the tool both ask here, and the migrator gets the answer.</summary>
public sealed class SchemaProject
{
    private readonly List<(string Path, string RelativePath)> _declaringFiles;

    private SchemaProject(FileSequence declarations, FileSequence scripts, FileChoice choice, FileTree tree, SchemaDiagnostic[] more)
    {
        (Declared, Migrated, Scripts) = (declarations.Compilation, scripts.Compilation, scripts.Scripts);
        _declaringFiles = [.. declarations.Scripts.Select(script => (script.File.File.Path, script.Path))];
        ScriptDiagnostics = [.. choice.Diagnostics, .. Migrated.Diagnostics];
        Diagnostics = [.. choice.Diagnostics, .. Declared.Diagnostics.Union(Migrated.Diagnostics), .. more];
        var leftOut = choice.LeftOut.Concat(declarations.LeftOut).Concat(scripts.LeftOut).Distinct()
            .OrderBy(file => file.Path, NaturalOrder.Instance);
        var formerScripts = leftOut.Where(file => !file.WasNeverRun).Select(file => tree.NameOf(file.Path))
            .Concat(declarations.Uses.Concat(scripts.Uses).Where(file => file.Use == FileSequence.Included).Select(file => file.Path))
            .Concat(scripts.Uses.Where(file => file.Use == FileSequence.GivesTypes).Select(file => file.Path));
        FormerScripts = [.. formerScripts.Except(Scripts.Select(script => script.Path))];
        Files =
        [
            .. declarations.Uses.Union(scripts.Uses),
            .. leftOut.Select(file => new FileUse(tree.NameOf(file.Path), "left out", file.Reason)),
        ];
    }

    /// <summary>The dialect.</summary>
    public SqlDialect Dialect { get; private init; } = null!;

    /// <summary>What gives the types.</summary>
    public SchemaCompilation Declared { get; }

    /// <summary>
    /// What the scripts make of a new database. It is <see cref="Declared"/>, unless there are schema files and migrations.
    /// </summary>
    public SchemaCompilation Migrated { get; }

    /// <summary>Whether there are both schema files and migrations, which then have to agree.</summary>
    public bool HasBoth => !ReferenceEquals(Declared, Migrated);

    /// <summary>Gives what a new migration starts from: all but the schema files. Null if there is no schema file.</summary>
    internal Func<SchemaCompilation>? WithoutSchemaFiles { get; private init; }

    /// <summary>All faults.</summary>
    public IReadOnlyList<SchemaDiagnostic> Diagnostics { get; }

    /// <summary>The faults of what is run.</summary>
    public IReadOnlyList<SchemaDiagnostic> ScriptDiagnostics { get; }

    /// <summary>What any database may get, in order.</summary>
    public IReadOnlyList<PlannedScript> Scripts { get; }

    /// <summary>The paths of the files that are not run, but that an earlier version or another environment may have recorded.</summary>
    public IReadOnlyList<string> FormerScripts { get; }

    /// <summary>Each file in its order, and then those that are left out.</summary>
    public IReadOnlyList<FileUse> Files { get; }

    /// <summary>The names that have been changed, latest first: by hints that no migration has followed yet, and by migrations.</summary>
    internal EquatableArray<SqlRename> Renames
    {
        get
        {
            var made = SqlRename.In(Migrated.Catalog, [.. Scripts.Select(script => (script.File.File.Path, script.Path))]);
            var hinted = HasBoth ? SqlRename.In(Declared.Catalog, _declaringFiles) : default;
            return hinted.Where(hint => !made.Any(rename => rename with { File = hint.File } == hint)).Concat(made).ToEquatableArray();
        }
    }

    /// <summary>Chooses, orders and compiles the files, of which there must be one at least.</summary>
    public static SchemaProject Load(
        SqlDialect dialect, IReadOnlyList<SchemaInput> inputs, FileTree tree, CancellationToken cancellationToken = default)
    {
        var given = inputs.GroupBy(input => input.Path).ToDictionary(same => same.Key, same => same.First());
        var choice = new FileChoice([.. given.Values.Select(input => new ChosenFile(input.Path, input.Settings))], tree, dialect.Name);
        var isSupabase = Supabase.IsHostOf(choice.Files, tree);
        var files = choice.Files.ConvertAll(file =>
            new LoadedFile(file, dialect.Load(file, given.Find(file.Path)?.Parsed, tree, cancellationToken), tree.NameOf(file.Path)));
        SpareFiles.LeaveOut(files, choice.LeftOut);

        // Where there are both, schema files give the types and migrations are run. Any other file does both, unless one includes it.
        var hasBoth = files.Exists(file => file.IsSchemaFile) && files.Exists(file => file.IsMigration);
        var included = new HashSet<string>(files.SelectMany(file => file.Parsed.Included).Select(file => file.Path));
        List<LoadedFile> Without(Predicate<LoadedFile> isOther) =>
            files.FindAll(file => !isOther(file) && (file.IsSchemaFile || file.IsMigration || !included.Contains(file.Chosen.Path)));
        FileSequence Arrange(List<LoadedFile> some, string use) => new(new(dialect, tree, isSupabase, cancellationToken), some, use);

        var declarations = hasBoth ? Arrange(Without(file => file.IsMigration), FileSequence.GivesTypes) : Arrange(files, "both");
        var scripts = hasBoth ? Arrange(Without(file => file.IsSchemaFile), "run") : declarations;
        var first = tree.Read(choice.Files.FirstOrDefault()?.Path ?? inputs[0].Path)?.Path ?? inputs[0].Path;
        var isQuiet = !choice.Diagnostics.Concat(declarations.Compilation.Diagnostics).Any(diagnostic => diagnostic.Rule.IsError);
        return new(declarations, scripts, choice, tree, isQuiet && declarations.IsEmpty ? [NoTables(first)] : [])
        {
            Dialect = dialect,
            WithoutSchemaFiles = hasBoth ? () => scripts.Compilation
                : files.Exists(file => file.IsSchemaFile) ? () => Arrange(Without(file => file.IsSchemaFile), "run").Compilation
                : null,
        };
    }

    private static SchemaDiagnostic NoTables(string path) => new(
        SchemaRules.NoTables,
        "The schema's files leave no table or view. One may be missing, or undo another: 'tablewright describe --files' lists them.",
        SourceLocation.StartOf(path));
}
