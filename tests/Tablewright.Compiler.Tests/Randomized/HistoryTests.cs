using Tablewright.Compiler.Model;
using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Randomized;

/// <summary>
/// Tries random DDL on the engine. After each statement that it accepts, the compiler must have the same catalog, and now
/// and then its printed DDL must give the same database. Search with more seeds on PostgreSQL 18: older servers treat an inherited
/// NOT NULL differently, which rare histories show.
/// </summary>
public sealed class HistoryTests
{
    private const int Attempts = 180;
    private const int StatementsPerReprint = 25;

    public static TheoryData<int> FewSeeds() => [.. Grammar.Seeds(8)];

    public static TheoryData<int> Seeds() => [.. Grammar.Seeds(25)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_history_gives_the_catalog_of_PostgreSQL(int seed) => Compare(OnPostgres, HistoryGrammars.Postgres, seed);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_history_gives_the_catalog_of_SQLite(int seed) => Compare(OnSqlite, HistoryGrammars.Sqlite, seed);

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void A_random_history_gives_the_catalog_of_MariaDB(int seed) => Compare(OnMySql, HistoryGrammars.MySql, seed);

    private static void Compare(string dialect, string rules, int seed)
    {
        using var engine = Engine.Open(dialect);
        var grammar = new Grammar(rules, new Random(seed));
        var catalog = Compile(dialect, "").Catalog;
        List<string> history = [];
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            ChooseTargets(grammar, catalog, engine);
            var sql = grammar.Expand(catalog.Relations.Count < 2 ? "first" : "statement");
            if (!engine.TryChange(sql))
            {
                continue;
            }

            history.Add(sql);
            catalog = Check(engine, dialect, history, reprints: history.Count % StatementsPerReprint == 0);
        }

        Check(engine, dialect, history, reprints: true);
        Assert.True(history.Count >= Attempts / 10, $"The engine accepted only {history.Count} statements.");
    }

    private static Catalog Check(Engine engine, string dialect, List<string> history, bool reprints)
    {
        var result = Compile(dialect, string.Join(";\n", history));
        if (Faults(engine, result, reprints).Count > 0)
        {
            Assert.Fail(Shrink(dialect, history, reprints));
        }

        return result.Catalog;
    }

    private static List<string> Faults(Engine engine, SchemaCompilation result, bool reprints) =>
    [
        .. result.Diagnostics.Where(found => found.Rule.IsError).Select(found => found.ToString()),
        .. Facts.Differences(engine.ReadFacts(), Facts.Of(result.Catalog)),
        .. reprints ? Reprint.Differences(engine, result) : [],

        // MariaDB's facts lack the types of views, since those of computed columns are only inferred to be wide enough.
        .. reprints && engine is MySqlEngine ? ViewRows.Contradictions(engine, result.Catalog) : [],
    ];

    /// <summary>Leaves out each statement that the failure does not need, and describes the rest.</summary>
    private static string Shrink(string dialect, List<string> history, bool reprints)
    {
        List<string> Replay(List<string> statements)
        {
            using var engine = Engine.Open(dialect);
            var isAccepted = statements.TrueForAll(engine.TryChange);
            return isAccepted ? Faults(engine, Compile(dialect, string.Join(";\n", statements)), reprints) : [];
        }

        for (var i = history.Count - 1; i >= 0; i--)
        {
            List<string> shorter = [.. history[..i], .. history[(i + 1)..]];
            history = Replay(shorter).Count > 0 ? shorter : history;
        }

        return $"{string.Join('\n', Replay(history))}\nafter {string.Join(";\n", history)}";
    }

    internal static void ChooseTargets(Grammar grammar, Catalog catalog, Engine engine)
    {
        var table = grammar.Pick([.. catalog.Relations.Where(relation => relation.Kind is RelationKind.Table or RelationKind.Partition)]);
        var other = grammar.Pick(catalog.Relations);
        string NameOf(QualifiedName? name) =>
            name is var (schema, last) ? (schema is null ? "" : $"{schema}.") + engine.Quoted(last) : "missing";
        string ColumnOf(Relation? relation) => engine.Quoted(grammar.Pick(relation?.Columns ?? default)?.Name ?? "a");
        string OneOf(string query) => grammar.Pick(engine.Query($"{query} ORDER BY 1")) ?? "missing";

        grammar.Hooks["table"] = () => NameOf(table?.Name);
        grammar.Hooks["other"] = () => NameOf(other?.Name);
        grammar.Hooks["column"] = () => ColumnOf(table);
        grammar.Hooks["its"] = () => ColumnOf(other);
        grammar.Hooks["sequence"] = () => NameOf(grammar.Pick(catalog.Sequences)?.Name);

        // These names are the engine's, so the compiler has to have chosen the same ones.
        string Identity() => $"to_regclass('{NameOf(table?.Name)}')";
        grammar.Hooks["constraint"] = () => OneOf($"SELECT quote_ident(conname) FROM pg_constraint WHERE conrelid = {Identity()}");
        grammar.Hooks["index"] = () => OneOf($"SELECT indexrelid::regclass::text FROM pg_index WHERE indrelid = {Identity()}");

        // Before version 18 a child lost even a NOT NULL that it had of its own, or from another parent.
        grammar.Hooks["loosen"] = () => OneOf($"""
            SELECT CASE WHEN current_setting('server_version_num')::int < 180000 AND count(*) > 0
              THEN 'DROP DEFAULT' ELSE 'DROP NOT NULL' END
            FROM pg_inherits WHERE inhparent = {Identity()}
            """);
    }
}
