using Tablewright.Migrations;
using static Tablewright.Sql;

namespace Tablewright.Drift;

/// <summary>Compares the facts of the compiled schema with those of a live database.</summary>
internal sealed class DriftFinder
{
    private readonly SchemaEngine _engine;
    private readonly Dictionary<string, SchemaFact> _declared;
    private readonly Dictionary<string, SchemaFact> _live;

    private DriftFinder(SchemaEngine engine, IEnumerable<SchemaFact> declared, IEnumerable<SchemaFact> live) =>
        (_engine, _declared, _live) = (engine, ByIdentity(declared, engine), ByIdentity(live, engine));

    public static async Task<SchemaDrift> FindAsync(Database db, List<SchemaFact> declared, CancellationToken cancellationToken)
    {
        var engine = db.Driver.Schemas;
        var text = Fragment<string>($"NULL");
        var query = Statement(Row(text, text, text, text, text, text, text, text), $"{UnsafeRaw(engine.FactsQuery)}");
        var live = (await engine.InspectAsync(db, query, cancellationToken).ConfigureAwait(false))
            .ConvertAll(row => new SchemaFact(row.Item1, row.Item2, row.Item3, row.Item4, row.Item5, row.Item6, row.Item7, row.Item8));

        // Other programs' schemas, and history tables, are none of this one's business.
        declared = declared.ConvertAll(fact => InActualSchemas(fact, db.SchemaMap));
        var schemas = declared.Select(fact => fact.Schema).ToHashSet();
        var histories = live.Where(fact => fact is { Kind: "column", Name: "checksum" or "applied_at" or "format" or "position" })
            .CountBy(fact => fact.OwnerIdentity).Where(count => count.Value == 4).Select(count => count.Key)
            .Except(declared.Select(fact => fact.OwnerIdentity)).ToHashSet();
        var finder = new DriftFinder(
            engine, declared, live.Where(fact => schemas.Contains(fact.Schema) && !histories.Contains(fact.OwnerIdentity)));
        return new([.. finder.Compare().OrderBy(found => !found.IsBreaking).ThenBy(found => found.Subject, StringComparer.Ordinal)]);
    }

    private static Dictionary<string, SchemaFact> ByIdentity(IEnumerable<SchemaFact> facts, SchemaEngine engine) =>
        facts.DistinctBy(fact => fact.Identity, engine.Names).ToDictionary(fact => fact.Identity, engine.Names);

    private static SchemaFact InActualSchemas(SchemaFact fact, IReadOnlyDictionary<string, string>? map) => map is null ? fact : fact with
    {
        Schema = map.GetValueOrDefault(fact.Schema, fact.Schema),
        Type = fact.Type.Split('.', 2) is [var schema, var rest] && map.TryGetValue(schema.Trim('"'), out var actual)
            ? $"{actual}.{rest}"
            : fact.Type,
    };

    private static SchemaDifference Difference(SchemaFact fact, string description, bool isBreaking) =>
        new(fact.Kind == "column" ? $"{fact.OwnerName}.{fact.Name}" : fact.OwnerName, description, isBreaking);

    private static SchemaDifference Missing(SchemaFact fact) => fact.Kind switch
    {
        "table" or "view" or "column" => Difference(fact, $"the {fact.Kind} is missing", isBreaking: true),
        "label" => Difference(fact, $"the label '{fact.Name}' is missing", isBreaking: true),
        _ => Difference(fact, $"the {fact.Kind} {fact.Name} is missing", isBreaking: fact.Kind != "foreign key"),
    };

    private IEnumerable<SchemaDifference> Compare()
    {
        foreach (var fact in _declared.Values.Where(IsCompared))
        {
            var differences = !_live.TryGetValue(fact.Identity, out var live) ? [Missing(fact)]
                : fact.Kind == "column" ? CompareColumn(fact, live)
                : fact.Kind != live.Kind ? [Difference(fact, $"it is a {live.Kind}, not a {fact.Kind}", isBreaking: fact.Kind == "table")]
                : [];
            foreach (var difference in differences)
            {
                yield return difference;
            }
        }

        foreach (var fact in _live.Values.Where(fact => !_declared.ContainsKey(fact.Identity) && IsCompared(fact)))
        {
            yield return Extra(fact);
        }
    }

    /// <summary>The parts of a relation that only one side has are not listed one by one.</summary>
    private bool IsCompared(SchemaFact fact) => fact.Kind switch
    {
        "ignored" => false,
        "table" or "view" or "label" => true,
        _ => _live.ContainsKey(fact.OwnerIdentity) && _declared.GetValueOrDefault(fact.OwnerIdentity) is { Kind: not "ignored" },
    };

    private bool IsOfTable(SchemaFact fact) => _declared[fact.OwnerIdentity].Kind == "table" && _live[fact.OwnerIdentity].Kind == "table";

    private SchemaDifference Extra(SchemaFact fact) => fact.Kind switch
    {
        "column" when fact is { Nulls: "", Fill: "" } && IsOfTable(fact) =>
            Difference(fact, "the database has this column too, and inserts must give it a value", isBreaking: true),
        "table" or "view" or "column" => Difference(fact, $"the database has this {fact.Kind} too", isBreaking: false),
        "label" when _declared.Values.Any(other => other.Kind == "label" && other.OwnerIdentity == fact.OwnerIdentity) =>
            Difference(fact, $"the database has the label '{fact.Name}' too, which cannot be read", isBreaking: true),
        "label" => Difference(fact, $"the database has this enum too, with the label '{fact.Name}'", isBreaking: false),
        _ => Difference(fact, $"the database has the {fact.Kind} {fact.Name} too", isBreaking: false),
    };

    private IEnumerable<SchemaDifference> CompareColumn(SchemaFact declared, SchemaFact live)
    {
        var isOfTable = IsOfTable(declared);
        if (!_engine.IsSameType(live.Type, declared.Type, isOfTable))
        {
            var isBreaking = !_engine.CanStandIn(live.Type, declared.Type);
            yield return Difference(declared, $"its type is {live.Type}, not {declared.Type}", isBreaking);
        }

        // An engine does not know whether a view's column can be null.
        if (isOfTable && live.Nulls != declared.Nulls)
        {
            yield return Difference(
                declared, live.Nulls == "" ? "it is NOT NULL, so writing null fails" : "it allows NULL, which cannot be read", true);
        }

        if (isOfTable && (live.Fill, declared.Fill) is ("default", "default") && DefaultValues.Differ(live, declared))
        {
            yield return Difference(declared, $"its default is {live.Default}, not {declared.Default}", isBreaking: false);
        }

        if (isOfTable && live.Fill != declared.Fill)
        {
            yield return (live.Fill, declared.Fill) switch
            {
                ("generated", _) => Difference(declared, "it is generated, so writing it fails", isBreaking: true),
                ("default", "") => Difference(declared, "it has a default", isBreaking: false),
                (_, "generated") => Difference(declared, "it is not generated", isBreaking: true),
                _ => Difference(declared, "it has no default", isBreaking: true),
            };
        }
    }
}
