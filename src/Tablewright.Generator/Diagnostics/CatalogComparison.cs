using Tablewright.Compiler.Description;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Diff;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Generator.Diagnostics;

/// <summary>Warns of each change that would lead from what the migrations make to what the schema file beside them says.</summary>
internal sealed class CatalogComparison
{
    // A dump holds the history table of the tool that ran the migrations, which no migration creates.
    private static readonly HashSet<string> HistoryTables = new(StringComparer.OrdinalIgnoreCase)
    {
        "schema_migrations", "flyway_schema_history", "goose_db_version", "_prisma_migrations", "__drizzle_migrations",
        "_sqlx_migrations", "__diesel_schema_migrations", "schemaversions", "__EFMigrationsHistory",
    };

    private readonly Places _declared;
    private readonly Places _migrated;

    private CatalogComparison(Catalog declared, Catalog migrated) => (_declared, _migrated) = (new(declared), new(migrated));

    public static IEnumerable<SchemaDiagnostic> Differences(Catalog declared, Catalog migrated) => SchemaDiffer
        .Compare(before: WithoutHistory(migrated), after: WithoutHistory(declared), declared.Spellings)
        .Select(new CatalogComparison(declared, migrated).WarningOf)
        .OfType<SchemaDiagnostic>();

    private static SchemaDescription WithoutHistory(Catalog catalog)
    {
        var schema = CatalogDescriber.Describe(catalog);
        return schema with { Relations = [.. schema.Relations.Where(relation => !HistoryTables.Contains(relation.Name.Name))] };
    }

    private SchemaDiagnostic? WarningOf(SchemaChange change) => change switch
    {
        RelationAdded(var relation) => Lacking($"'{relation.Name}'", _declared.Of(relation)),
        RelationRemoved(var relation) => Extra($"'{relation.Name}'", _migrated.Of(relation)),
        FormChanged((var before, var after)) => Unlike($"'{after.Name}'", $"{after.Form}", $"{before.Form}", _declared.Of(after)),
        ColumnAdded((_, var table), var column) => Lacking(Subject(table, column), _declared.Of(table, column)),
        ColumnRemoved((var table, _), var column) => Extra(Subject(table, column), _migrated.Of(table, column)),

        // Only whether there is a default counts: a dump spells it differently from the migration that set it.
        ColumnChanged { Aspects: ColumnAspects.DefaultValue } => null,
        ColumnChanged((var old, var table), var before, var after, _) =>
            Unlike(Subject(table, after), Definition(table, after), Definition(old, before), _declared.Of(table, after)),
        KeyAdded((_, var table), var key) => Lacking(Subject(table, key), _declared.Of(table)),
        KeyRemoved((var table, _), var key) => Extra(Subject(table, key), _migrated.Of(table)),
        EnumAdded(var type) => Lacking($"Enum '{type.Name}'", _declared.OfType(type.Name)),
        EnumRemoved(var type) => Extra($"Enum '{type.Name}'", _migrated.OfType(type.Name)),
        EnumChanged(var before, var after) =>
            Unlike($"Enum '{after.Name}'", List(after.Labels), List(before.Labels), _declared.OfType(after.Name)),
        CompositeAdded(var type) => Lacking($"Type '{type.Name}'", _declared.OfType(type.Name)),
        CompositeRemoved(var type) => Extra($"Type '{type.Name}'", _migrated.OfType(type.Name)),
        CompositeChanged(var before, var after) =>
            Unlike($"Type '{after.Name}'", Definition(after), Definition(before), _declared.OfType(after.Name)),
        _ => throw new NotSupportedException($"There is no warning for {change.GetType().Name}."),
    };

    private static SchemaDiagnostic Lacking(string subject, SourceLocation location) =>
        Warning($"{subject} is in the schema file, but the migrations do not create it.", location);

    private static SchemaDiagnostic Extra(string subject, SourceLocation location) =>
        Warning($"{subject} is created by the migrations, but is not in the schema file.", location);

    private static SchemaDiagnostic Unlike(string subject, string declared, string migrated, SourceLocation location) =>
        Warning($"{subject} is '{declared}' in the schema file, but '{migrated}' after the migrations.", location);

    private static SchemaDiagnostic Warning(string message, SourceLocation location) =>
        new(GeneratorRules.MigrationsDisagree, message, location);

    private static string Subject(RelationDescription relation, ColumnDescription column) => $"Column '{relation.Name}.{column.Name}'";

    private static string Subject(RelationDescription table, KeyDescription key) => key.Target is null
        ? $"The {key.Title} of '{table.Name}'"
        : $"The {key.Title} to {key.Target} ({List(key.TargetColumns)}) of '{table.Name}'";

    private static string Definition(CompositeDescription type) => List(type.Fields.Select(field => $"{field.Name} {field.Type}"));

    private static string Definition(RelationDescription relation, ColumnDescription column)
    {
        var filling = column.Filling switch
        {
            Filling.Identity => " generated by default",
            Filling.AlwaysIdentity => " generated always",
            Filling.Computed => " computed",
            _ => "",
        };
        return relation.IsTable
            ? column.Type + (column.IsNullable ? "" : " not null") + (column.Default is null ? "" : " with a default") + filling
            : column.Type;
    }

    private static string List(IEnumerable<string> items) => string.Join(", ", items);

    /// <summary>Where the objects of a catalog stand in its files, which a description does not say.</summary>
    private sealed class Places(Catalog catalog)
    {
        private readonly ILookup<FullName, Relation> _relations = catalog.Relations.ToLookup(item => CatalogDescriber.Describe(item.Name));

        private readonly ILookup<FullName, SourceLocation> _types = catalog.Enums.Select(type => (type.Name, type.Location))
            .Concat(catalog.Composites.Select(type => (type.Name, type.Location)))
            .ToLookup(type => CatalogDescriber.Describe(type.Name), type => type.Location);

        public SourceLocation Of(RelationDescription relation) => _relations[relation.Name].First().Location;

        public SourceLocation Of(RelationDescription relation, ColumnDescription column) =>
            _relations[relation.Name].First().Columns.First(each => each.Name == column.Name).Location;

        public SourceLocation OfType(FullName name) => _types[name].First();
    }
}
