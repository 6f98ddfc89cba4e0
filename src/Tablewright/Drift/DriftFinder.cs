using Tablewright.Compiler.Description;
using Tablewright.Compiler.Diff;
using Tablewright.Migrations;

namespace Tablewright.Drift;

/// <summary>Compares the compiled schema with the part of a live database that is its business.</summary>
internal static class DriftFinder
{
    private static readonly string[] HistoryColumns = ["checksum", "applied_at", "format", "position"];

    public static async Task<SchemaDrift> FindAsync(Database db, string description, CancellationToken cancellationToken)
    {
        var declared = DescriptionReader.IsDescription(description)
            ? DescriptionReader.Read(description)
            : FirstReleaseFormats.ReadFacts(description);
        declared = db.SchemaMap is null ? declared : InActualSchemas(declared, db.SchemaMap);
        var live = await LiveSchema.ReadAsync(db, cancellationToken).ConfigureAwait(false);

        // Other programs' schemas, excluded tables and history tables are passed over. A database is not asked for composite types.
        var spellings = new LiveSpellings(db.Driver.Schemas);
        var schemas = declared.Relations.Select(relation => relation.Name).Concat(declared.Enums.Select(type => type.Name))
            .Select(name => name.Schema).ToHashSet();
        var known = declared.Relations.ToLookup(relation => relation.Name, spellings);
        bool IsCompared(RelationDescription relation) => known.Contains(relation.Name)
            ? known[relation.Name].Any(counterpart => !counterpart.IsExcluded)
            : schemas.Contains(relation.Name.Schema) && !IsHistory(relation);

        var changes = SchemaDiffer.Compare(
            before: new()
            {
                Relations = [.. live.Relations.Where(IsCompared).Select(relation => FillUntold(relation, known[relation.Name]))],
                Enums = [.. live.Enums.Where(type => schemas.Contains(type.Name.Schema))],
            },
            after: new() { Relations = [.. declared.Relations.Where(relation => !relation.IsExcluded)], Enums = declared.Enums },
            spellings);
        var differences = changes.SelectMany(new DriftWording(db.Driver.Schemas).Of);
        return new([.. differences.OrderBy(found => !found.IsBreaking).ThenBy(found => found.Subject, StringComparer.Ordinal)]);
    }

    private static bool IsHistory(RelationDescription relation) =>
        Array.TrueForAll(HistoryColumns, name => relation.Columns.Any(column => column.Name == name));

    /// <summary>A column of which the engine tells only the name is taken to be as it is declared.</summary>
    private static RelationDescription FillUntold(RelationDescription live, IEnumerable<RelationDescription> declared)
    {
        ColumnDescription Fill(ColumnDescription column) => column.Type == SchemaQueries.Untold
            ? declared.SelectMany(relation => relation.Columns).FirstOrDefault(own => own.Name == column.Name) ?? column
            : column;

        return live with { Columns = [.. live.Columns.Select(Fill)] };
    }

    private static SchemaDescription InActualSchemas(SchemaDescription declared, IReadOnlyDictionary<string, string> map)
    {
        FullName MapName(FullName name) => name with { Schema = map.GetValueOrDefault(name.Schema, name.Schema) };

        ColumnDescription MapColumn(ColumnDescription column) =>
            column.Type.Split('.', 2) is [var schema, var rest] && map.TryGetValue(schema.Trim('"'), out var actual)
                ? column with { Type = $"{actual}.{rest}" }
                : column;

        RelationDescription MapRelation(RelationDescription relation) => relation with
        {
            Name = MapName(relation.Name),
            Columns = [.. relation.Columns.Select(MapColumn)],
            Keys = [.. relation.Keys.Select(key => key.Target is null ? key : key with { Target = MapName(key.Target) })],
        };

        return declared with
        {
            Relations = [.. declared.Relations.Select(MapRelation)],
            Enums = [.. declared.Enums.Select(type => type with { Name = MapName(type.Name) })],
        };
    }

    /// <summary>An engine gives types and defaults back in words of its own.</summary>
    private sealed class LiveSpellings(SchemaEngine engine) : Spellings(engine.Names, engine.Names)
    {
        public override bool IsSameType(ColumnDescription before, ColumnDescription after, bool isOfTable) =>
            engine.IsSameType(live: before.Type, declared: after.Type, isOfTable);

        public override bool IsSameDefault(ColumnDescription before, ColumnDescription after) =>
            !DefaultValues.Differ(live: before, declared: after);
    }
}
