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
        var isOfFirstRelease = !DescriptionReader.IsDescription(description);
        var declared = isOfFirstRelease ? FirstReleaseFormats.ReadFacts(description) : DescriptionReader.Read(description);
        declared = db.SchemaMap is null ? declared : InActualSchemas(declared, db.SchemaMap);
        var live = await LiveSchema.ReadAsync(db, cancellationToken).ConfigureAwait(false);
        var spellings = new LiveSpellings(db.Driver.Schemas, await LiveSchema.TableNamesAsync(db, cancellationToken).ConfigureAwait(false));
        declared = isOfFirstRelease ? Completed(declared, live, spellings) : declared;

        // Other programs' schemas, excluded tables and history tables are passed over. A database is not asked for composite types.
        var schemas = declared.Relations.Select(relation => relation.Name).Concat(declared.Enums.Select(type => type.Name))
            .Select(name => name.Schema).ToHashSet();
        var known = declared.Relations.ToLookup(relation => relation.Name, spellings);
        bool IsCompared(RelationDescription relation) => known.Contains(relation.Name)
            ? known[relation.Name].Any(counterpart => !counterpart.IsExcluded)
            : schemas.Contains(relation.Name.Schema) && !IsHistory(relation);

        var changes = SchemaDiffer.Compare(
            before: new()
            {
                Relations = [.. live.Relations.Where(IsCompared).Select(relation => Effective(FillUntold(relation, known[relation.Name])))],
                Enums = [.. live.Enums.Where(type => schemas.Contains(type.Name.Schema))],
            },
            after: new()
            {
                Relations = [.. declared.Relations.Where(relation => !relation.IsExcluded).Select(Effective)],
                Enums = declared.Enums,
            },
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

    /// <summary>To a program it is all one whether a NOT NULL or a default is the column's own or its domain's.</summary>
    private static RelationDescription Effective(RelationDescription relation) => relation with
    {
        Columns =
        [
            .. relation.Columns.Select(column =>
                column with { IsNullable = column.CanBeNull, Default = column.Default ?? (column.TypeHasDefault ? "" : null) }),
        ],
    };

    /// <summary>
    /// Release 1.0 said nothing of domains, and gave a key as one text, which cannot tell a column "a, b" from two. Both are taken to be
    /// as the database has them.
    /// </summary>
    private static SchemaDescription Completed(SchemaDescription declared, SchemaDescription live, Spellings spellings)
    {
        var tables = live.Relations.ToLookup(relation => relation.Name, spellings);
        var ofType = live.Relations.SelectMany(relation => relation.Columns).ToLookup(column => column.Type);

        ColumnDescription CompleteColumn(ColumnDescription column) => ofType[column.Type].FirstOrDefault() is { } like
            ? column with { TypeForbidsNull = like.TypeForbidsNull, TypeHasDefault = like.TypeHasDefault }
            : column;

        IEnumerable<KeyDescription> CompleteKey(FullName table, KeyDescription key) => tables[table].SelectMany(own => own.Keys)
            .Where(other => spellings.ColumnNames.Equals(other.Title, key.Title))
            .Select(other => key with { Columns = other.Columns })
            .DefaultIfEmpty(key);

        RelationDescription Complete(RelationDescription relation) => relation with
        {
            Columns = [.. relation.Columns.Select(CompleteColumn)],
            Keys = [.. relation.Keys.SelectMany(key => CompleteKey(relation.Name, key))],
        };

        return declared with { Relations = [.. declared.Relations.Select(Complete)] };
    }

    private static SchemaDescription InActualSchemas(SchemaDescription declared, IReadOnlyDictionary<string, string> map)
    {
        FullName MapName(FullName name) => name with { Schema = map.GetValueOrDefault(name.Schema, name.Schema) };

        string MapType(string type) =>
            type.Split('.', 2) is [var schema, var rest] && map.TryGetValue(schema.Trim('"'), out var actual) ? $"{actual}.{rest}" : type;

        ColumnDescription MapColumn(ColumnDescription column) =>
            column with { Type = MapType(column.Type), BaseType = MapType(column.BaseType) };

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
    private sealed class LiveSpellings(SchemaEngine engine, StringComparer tableNames) : Spellings(tableNames, engine.Names)
    {
        public override bool IsSameType(ColumnDescription before, ColumnDescription after, bool isOfTable) =>
            engine.IsSameType(live: before.Type, declared: after.Type, isOfTable)
            && (after.BaseType is "" || engine.IsSameType(live: before.BaseType, declared: after.BaseType, isOfTable));

        public override bool IsSameDefault(ColumnDescription before, ColumnDescription after) =>
            !DefaultValues.Differ(live: before, declared: after);
    }
}
