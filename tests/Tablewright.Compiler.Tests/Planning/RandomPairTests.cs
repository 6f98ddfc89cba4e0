using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Tests.Engines;
using Tablewright.Compiler.Tests.Randomized;

namespace Tablewright.Compiler.Tests.Planning;

/// <summary>Lets two databases share a random history and then part, gives one rows, and migrates it to the other's schema.</summary>
public sealed class RandomPairTests
{
    private const int SharedAttempts = 50;
    private const int OwnAttempts = 30;

    private static readonly Dictionary<string, string> Rules = new()
    {
        [OnPostgres] = HistoryGrammars.Postgres,
        [OnSqlite] = HistoryGrammars.Sqlite,
        [OnMySql] = HistoryGrammars.MySql,
    };

    public static TheoryData<string, int> Pairs()
    {
        TheoryData<string, int> pairs = [];
        foreach (var (dialect, count) in new[] { (OnPostgres, 8), (OnSqlite, 20), (OnMySql, 4) })
        {
            Grammar.Seeds(count).ToList().ForEach(seed => pairs.Add(dialect, seed));
        }

        return pairs;
    }

    [Theory]
    [MemberData(nameof(Pairs))]
    public void A_written_migration_gives_the_other_schema_and_keeps_the_rows(string dialect, int seed)
    {
        using Engine engine = Engine.Open(dialect), goal = Engine.Open(dialect);
        var random = new Random(seed);
        var grammar = new Grammar(Rules[dialect], random);
        var shared = Continue(engine, dialect, grammar, [], SharedAttempts);
        shared.ForEach(goal.Run);
        var histories = (
            From: Continue(engine, dialect, grammar, shared, OwnAttempts), To: Continue(goal, dialect, grammar, shared, OwnAttempts));
        var (before, after) = (Compile(dialect, Joined(histories.From)), Compile(dialect, Joined(histories.To)));

        // A history tells of its renames, and its printed DDL does not.
        var printed = Compile(dialect, Joined(after.ToDdl()));
        var migration = MigrationJudge.Write(before, seed % 2 == 0 ? after : printed, isOnline: seed % 3 == 0);
        Fill(engine, before.Catalog, random);
        var faults = MigrationJudge.Faults(engine, before.Catalog, migration, goal, after.Catalog) ?? OnEmptyTables();

        Assert.True(
            faults.Count == 0,
            $"{string.Join('\n', faults)}\n-- from\n{Joined(histories.From)}-- to\n{Joined(histories.To)}-- script\n{migration.Script}");
        var respelling = MigrationJudge.Write(after, printed);
        Assert.True(respelling is { Script: "", Problems: [] }, $"{respelling.Script}{string.Join('\n', respelling.Problems)}");

        List<string> OnEmptyTables()
        {
            engine.TryRun("ROLLBACK");
            using var empty = Engine.Open(dialect);
            histories.From.ForEach(empty.Run);
            return MigrationJudge.Faults(empty, before.Catalog, migration, goal, after.Catalog)!;
        }
    }

    private static string Joined(IEnumerable<string> statements) => string.Concat(statements.Select(sql => $"{sql};\n"));

    /// <summary>Adds statements that the engine accepts, and that leave nothing broken which no statement could make.</summary>
    private static List<string> Continue(Engine engine, string dialect, Grammar grammar, List<string> start, int attempts)
    {
        List<string> history = [.. start];
        var catalog = Compile(dialect, Joined(history)).Catalog;
        for (var attempt = 0; attempt < attempts; attempt++)
        {
            HistoryTests.ChooseTargets(grammar, catalog, engine);
            var sql = grammar.Expand(catalog.Relations.Count < 2 ? "first" : "statement");
            if (Compile(dialect, Joined([.. history, sql])) is { Diagnostics.Count: 0 } next && !HidesDefault(next)
                && engine.TryChange(sql))
            {
                history.Add(sql);
                catalog = next.Catalog;
            }
        }

        return history;
    }

    /// <summary>A generated column may have kept a default, which it does not use and a migration does not give it.</summary>
    private static bool HidesDefault(SchemaCompilation schema) => schema.End.Store.All.OfType<RelationObject>()
        .SelectMany(table => table.Columns)
        .Any(column => column is { IsIdentity: true, Default: not null } || column.Options.Any(option => option.Name == "unused default"));

    /// <summary>Tries rows of digits, which most types take. A table may be left empty by its checks and keys.</summary>
    private static void Fill(Engine engine, Catalog catalog, Random random)
    {
        foreach (var digit in Enumerable.Range(1, 3))
        {
            foreach (var table in MigrationJudge.TablesOf(catalog))
            {
                var columns = table.Columns.Where(column => column.Generation is Generation.None or Generation.ByDefault).ToList();
                string Insert(Func<Column, string> valueOf) => $"INSERT INTO {MigrationJudge.NameOf(engine, table)} "
                    + $"({string.Join(", ", columns.Select(column => engine.Quoted(column.Name)))}) "
                    + $"VALUES ({string.Join(", ", columns.Select(valueOf))})";
                string Typed(Column column, int value) => column.Type.Kind == TypeKind.Array ? $"'{{{value}}}'" : $"'{value}'";

                string[] tries =
                [
                    Insert(column => Typed(column, random.Next(1, 10))),
                    Insert(column => Typed(column, digit)),
                    Insert(column => column.IsNullable ? "NULL" : Typed(column, digit)),
                ];
                _ = tries.Any(sql => engine.TryRun(sql) is null);
            }
        }
    }
}
