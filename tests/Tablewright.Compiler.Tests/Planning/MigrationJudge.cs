using System.Data.Common;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using MySqlConnector;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Planning;

/// <summary>
/// Runs a written migration on an engine. That must then say of its database what it says of one made from the goal's own files, and
/// have every value that the migration has not named as lost.
/// </summary>
internal static partial class MigrationJudge
{
    public static WrittenMigration Write(SchemaCompilation from, SchemaCompilation to, bool isOnline = false) =>
        WrittenMigration.Between(SqlDialect.Find(to.Catalog.Dialect)!, from.End, to.End, isOnline);

    /// <summary>What is wrong, or null if the migration has rightly failed on the rows that were there.</summary>
    public static List<string>? Faults(Engine engine, Catalog before, WrittenMigration migration, Engine goal, Catalog after)
    {
        if (migration.Problems.Count > 0)
        {
            return [.. migration.Problems];
        }

        var values = ValuesIn(engine, before, withChildren: false);
        var hasRows = values.Exists(column => column.Values.Count > 0);
        foreach (var part in migration.Parts)
        {
            var statements = Parse(before.Dialect, part.Sql).GetScript().Select(statement => statement.Sql);
            var isWrapped = before.Dialect == OnPostgres && part.RunsInTransaction;
            foreach (var sql in isWrapped ? ["BEGIN", .. statements, "COMMIT"] : statements)
            {
                try
                {
                    engine.Run(sql);
                }
                catch (DbException error)
                {
                    return hasRows && IsAboutRows(error) ? null : [$"The engine rejects: {error.Message}\n{sql}"];
                }
            }
        }

        var lost = Lost(values, ValuesIn(engine, after, withChildren: true), migration);
        return [.. Facts.Differences(Describe(goal), Describe(engine)), .. lost];
    }

    public static string NameOf(Engine engine, Relation table) =>
        (table.Name.Schema is { } schema ? $"{engine.Quoted(schema)}." : "") + engine.Quoted(table.Name.Name);

    public static IEnumerable<Relation> TablesOf(Catalog catalog) =>
        catalog.Relations.Where(relation => relation.Kind is RelationKind.Table or RelationKind.Partition);

    private static bool IsAboutRows(DbException error) => error switch
    {
        SqliteException sqlite => sqlite.SqliteErrorCode is 19 or 20,
        MySqlException mysql => mysql.SqlState is ['2', '2' or '3', ..] or "01000" && mysql.Number != 1451,
        _ => error.SqlState is ['2', '2' or '3', ..],
    };

    /// <summary>Without the order of columns, and the letter case of SQLite's names, which a migration does not keep.</summary>
    private static IEnumerable<string> Describe(Engine engine) => engine.ReadFacts().Select(fact => Position().Replace(fact, "$1"))
        .Concat(engine.ReadDefinitions())
        .Select(line => engine is SqliteEngine ? line.ToLowerInvariant() : line);

    private static List<StoredColumn> ValuesIn(Engine engine, Catalog catalog, bool withChildren) =>
    [
        .. from table in TablesOf(catalog)
           from column in table.Columns
           where column.Generation != Generation.Computed
           let name = engine.Quoted(column.Name)
           let source = (engine is PostgresEngine && !withChildren ? "ONLY " : "") + NameOf(engine, table)
           let text = $"CAST({name} AS {(engine is MySqlEngine ? "char" : "text")})"
           let values = engine.Query($"SELECT coalesce({text}, 'null') FROM {source}")
           select new StoredColumn(table.Name.Name, column.Name, table.Kind == RelationKind.Partition, values),
    ];

    /// <summary>
    /// A loss is told under the name that a rename has given, or that of a partition's table. So the values of a column that no longer
    /// has its name may be anywhere, or among any loss. A null may be filled in by a counter.
    /// </summary>
    private static IEnumerable<string> Lost(List<StoredColumn> before, List<StoredColumn> after, WrittenMigration migration)
    {
        bool Mentions(string text, string name) => text.Contains(name, StringComparison.OrdinalIgnoreCase);
        var renames = migration.Script.Split('\n').Where(line => UsersRename().IsMatch(line)).ToList();
        bool MayHaveMoved(StoredColumn column) => column.IsOfPartition || renames.Exists(line => Mentions(line, column.Table));
        bool IsTold(StoredColumn column) => migration.Losses.Any(loss => MayHaveMoved(column) || (Mentions(loss.Message, column.Table)
            && (Mentions(loss.Message, $"column {column.Name} ") || !Mentions(loss.Message, "The column"))));
        bool MayBe(StoredColumn heir, StoredColumn column) =>
            MayHaveMoved(column) || $"{heir.Table}.{heir.Name}".Equals($"{column.Table}.{column.Name}", StringComparison.OrdinalIgnoreCase);
        bool Holds(StoredColumn heir, StoredColumn column) => column.Values.Where(value => value != "null").CountBy(value => value)
            .All(same => heir.Values.Count(value => value == same.Key) >= same.Value);
        bool IsRelabelled(string value) => Mentions(migration.Script, $"RENAME VALUE '{value.Trim('{', '}')}'");

        return before.Where(column => column.Values.Exists(value => value != "null") && !column.Values.Exists(IsRelabelled))
            .Where(column => !IsTold(column))
            .Where(column => !after.Exists(heir => MayBe(heir, column) && Holds(heir, column)))
            .Select(column => $"The values of {column.Table}.{column.Name} are lost: {string.Join(", ", column.Values)}");
    }

    [GeneratedRegex(@"^(column (\S*\b[tT] \d|\S+)) \d+(?= )")]
    private static partial Regex Position();

    /// <summary>A rename other than that of a table's copy.</summary>
    [GeneratedRegex(@"^(RENAME TABLE|ALTER TABLE (?!.*_(new|old)\b).* RENAME (TO|COLUMN)) ")]
    private static partial Regex UsersRename();

    private sealed record StoredColumn(string Table, string Name, bool IsOfPartition, List<string> Values);
}
