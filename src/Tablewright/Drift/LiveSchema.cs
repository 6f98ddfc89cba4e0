using Tablewright.Compiler.Description;
using static Tablewright.Sql;

namespace Tablewright.Drift;

/// <summary>The queries that describe a database. Every value is text, and one that does not apply is empty.</summary>
/// <param name="Relations">The schema, the name, and <c>table</c> or <c>view</c>.</param>
/// <param name="Columns">
/// The schema, the relation, the name, the type, <c>null</c> if it allows that, <c>identity</c>, <c>always</c> or <c>computed</c> if
/// the database fills it so, and the SQL of its default.
/// </param>
/// <param name="Keys">
/// A row for each column of a key, in the key's order: the schema, the table, <c>primary</c>, <c>unique</c> or <c>foreign</c>, what
/// tells the key from the table's others of that kind, the column, and the schema, table and column that it refers to.
/// </param>
/// <param name="Labels">The schema, the enum and the label, in sort order. Null where the engine has no enum types.</param>
internal sealed record SchemaQueries(string Relations, string Columns, string Keys, string? Labels = null)
{
    /// <summary>
    /// The domain as a column's type is spelled, the type under all its domains, <c>null</c> if they allow that, and the SQL of its
    /// default. Null where the engine has no domains.
    /// </summary>
    public string? Domains { get; init; }

    /// <summary>Gives a row if the names of tables differ by letter case. Null unless that is a setting of the server.</summary>
    public string? TablesKeepCase { get; init; }

    /// <summary>In the place of a type, it says that the engine tells nothing of a column but its name.</summary>
    public const string Untold = "?";
}

/// <summary>Asks a database for the description of its schema.</summary>
internal static class LiveSchema
{
    private static Expr<string> Text => Fragment<string>($"NULL");

    public static async Task<SchemaDescription> ReadAsync(Database db, CancellationToken cancellationToken)
    {
        var engine = db.Driver.Schemas;
        Task<List<T>> RunAsync<T>(Selectable<T> row, string? sql) => sql is null
            ? Task.FromResult<List<T>>([])
            : engine.InspectAsync(db, Statement(row, $"{UnsafeRaw(sql)}"), cancellationToken);

        var relations = await RunAsync(Row(Text, Text, Text), engine.Queries.Relations).ConfigureAwait(false);
        var columns = await RunAsync(Row(Text, Text, Text, Text, Text, Text, Text), engine.Queries.Columns).ConfigureAwait(false);
        var keys = await RunAsync(Row(Text, Text, Text, Text, Text, Text, Text, Text), engine.Queries.Keys).ConfigureAwait(false);
        var labels = await RunAsync(Row(Text, Text, Text), engine.Queries.Labels).ConfigureAwait(false);
        var domains = await RunAsync(Row(Text, Text, Text, Text), engine.Queries.Domains).ConfigureAwait(false);

        var (columnsOf, keysOf) = (ColumnsByRelation(columns), KeysByTable(keys));
        var domainsByName = domains.ToDictionary(domain => domain.Item1);
        return new() { Relations = relations.ConvertAll(RelationOf), Enums = EnumsOf(labels) };

        RelationDescription RelationOf((string Schema, string Name, string Form) row)
        {
            var name = new FullName(row.Schema, row.Name);
            var form = row.Form == "view" ? RelationForm.View : RelationForm.Table;
            return new(name, form) { Columns = [.. columnsOf[name].Select(WithDomain)], Keys = [.. keysOf[name]] };
        }

        ColumnDescription WithDomain(ColumnDescription column) =>
            domainsByName.TryGetValue(column.Type, out (string Name, string Base, string Nulls, string Default) domain)
                ? column with { BaseType = domain.Base, TypeForbidsNull = domain.Nulls != "null", TypeHasDefault = domain.Default != "" }
                : column;
    }

    /// <summary>How the server compares the names of tables and views.</summary>
    public static async Task<StringComparer> TableNamesAsync(Database db, CancellationToken cancellationToken)
    {
        var engine = db.Driver.Schemas;
        var keepsCase = engine.Queries.TablesKeepCase is { } sql
            && await engine.InspectAsync(db, Statement(Text, $"{UnsafeRaw(sql)}"), cancellationToken).ConfigureAwait(false) is [_];
        return keepsCase ? StringComparer.Ordinal : engine.Names;
    }

    private static ILookup<FullName, ColumnDescription> ColumnsByRelation(
        List<(string Schema, string Relation, string Name, string Type, string Nulls, string Filling, string Default)> rows) =>
        rows.ToLookup(row => new FullName(row.Schema, row.Relation), row => new ColumnDescription(row.Name, row.Type)
        {
            IsNullable = row.Nulls == "null",
            Default = row.Default is "" ? null : row.Default,
            Filling = row.Filling switch
            {
                "identity" => Filling.Identity,
                "always" => Filling.AlwaysIdentity,
                "computed" => Filling.Computed,
                _ => Filling.None,
            },
        });

    private static ILookup<FullName, KeyDescription> KeysByTable(
        List<(string Schema, string Table, string Kind, string Id, string Column, string ToSchema, string ToTable, string ToColumn)> rows)
        => rows.GroupBy(row => (Table: new FullName(row.Schema, row.Table), row.Kind, row.Id)).ToLookup(key => key.Key.Table, key =>
        {
            var kind = key.Key.Kind switch { "primary" => KeyKind.Primary, "unique" => KeyKind.Unique, _ => KeyKind.Foreign };
            return new KeyDescription(kind, [.. key.Select(row => row.Column)])
            {
                Target = kind == KeyKind.Foreign ? new(key.First().ToSchema, key.First().ToTable) : null,
                TargetColumns = [.. key.Select(row => row.ToColumn).Where(column => column.Length > 0)],
            };
        });

    private static List<EnumDescription> EnumsOf(List<(string Schema, string Name, string Label)> rows) =>
    [
        .. rows.GroupBy(row => new FullName(row.Schema, row.Name), row => row.Label)
            .Select(type => new EnumDescription(type.Key, [.. type])),
    ];
}
