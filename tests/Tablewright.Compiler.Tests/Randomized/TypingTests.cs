using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Tests.Randomized;

/// <summary>Damages valid schemas as typing does. The editor compiles each state, so none may throw or hang.</summary>
public sealed partial class TypingTests
{
    private const int Edits = 1200;

    private static readonly string[] Fragments =
    [
        "(", ")", "'", "\"", ";", ",", "$$", "/*", "--", ".", "[", "\\", "\n", "*", "\uD800", "''",
        "${a}", "$x$", " :t", "\n\\if on\n", "\n\\endif\n",
    ];

    public static TheoryData<int> Seeds() => [.. Grammar.Seeds(4)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_edit_makes_the_compiler_throw_or_hang(int seed)
    {
        var random = new Random(seed);
        List<(string Dialect, string Sql)> schemas =
        [
            .. Scenarios.All.Select(scenario => (scenario.Dialect, scenario.Sql)),
            .. from dialect in SqlDialect.All
               from root in new[] { Folders.Cases, Folders.Layouts }
               from file in Directory.GetFiles(Path.Combine(root, dialect.Name), "*.sql", SearchOption.AllDirectories).Order()
               select (dialect.Name, File.ReadAllText(file)),
        ];
        for (var i = 0; i < Edits; i++)
        {
            var (dialect, sql) = schemas[random.Next(schemas.Count)];
            for (var edits = random.Next(1, 5); edits > 0; edits--)
            {
                sql = Edit(sql, random);
            }

            dialect = random.Next(20) == 0 ? SqlDialect.All[random.Next(SqlDialect.All.Count)].Name : dialect;
            var failure = await Record.ExceptionAsync(() => Task.Run(() => Check(dialect, sql)).WaitAsync(TimeSpan.FromMinutes(1)));
            Assert.True(failure is null, $"{failure}\n{dialect}:\n{sql}");
        }
    }

    [Theory]
    [InlineData("changelog.yaml", "databaseChangeLog:\n- include: {file: 'a.sql'}\n- changeSet:\n    changes:\n    - sql: |\n        END")]
    [InlineData("changelog.json", """{"databaseChangeLog": [{"include": {"file": "\u0061.sql"}}, {"includeAll": {"path": "."}}]}""")]
    [InlineData("changelog.xml", "<databaseChangeLog>\n<include file='a.sql'/><changeSet><sql>END</sql></changeSet></databaseChangeLog>")]
    [InlineData("sqitch.plan", "%project=p\na [b] 2026\n@v 2026\na [a@v]")]
    [InlineData("meta/_journal.json", """{"entries": [{"tag": "a"}]}""")]
    public void No_edit_to_a_listing_makes_it_throw(string path, string text) => Assert.All(Enumerable.Range(0, 300), seed =>
    {
        var random = new Random(seed);

        var project = Projects.Load(OnPostgres, [(path, Edit(Edit(text, random), random)), ("a.sql", "CREATE TABLE a ();")]);

        Assert.Contains(project.Files, file => file.Path == "a.sql");
    });

    private static void Check(string dialect, string sql)
    {
        var file = Parse(dialect, sql);
        var project = Projects.Load(dialect, [("schema.sql", sql)], "Variables=a=1, t=u");
        Assert.All(project.Scripts, script => Scripts.MigrationScript.Pack(script.File, script));
        foreach (var (_, message, location) in file.Dialect.Compile([file]).Diagnostics.Concat(project.Diagnostics))
        {
            Assert.True(location.Path == "schema.sql" && location.Length >= 0 && location.Offset + location.Length <= sql.Length, message);
        }
    }

    private static string Edit(string sql, Random random)
    {
        var words = Word().Matches(sql);
        if (words.Count == 0)
        {
            return sql;
        }

        var (word, other) = (words[random.Next(words.Count)], words[random.Next(words.Count)]);
        var at = random.Next(sql.Length);
        var without = sql.Remove(word.Index, word.Length);
        return random.Next(8) switch
        {
            0 => sql[..at],
            1 => sql.Remove(at, Math.Min(random.Next(1, 40), sql.Length - at)),
            2 => sql.Insert(at, Fragments[random.Next(Fragments.Length)]),
            3 => without,
            4 => sql.Insert(word.Index, $"{other.Value} "),
            5 => sql[..word.Index] + sql[Math.Max(word.Index, sql.IndexOf(';', word.Index))..],
            6 => sql.Insert(word.Index, sql.Substring(other.Index, Math.Min(random.Next(200), sql.Length - other.Index))),
            _ => without.Insert(word.Index, other.Value),
        };
    }

    [GeneratedRegex(@"\w+|\S")]
    private static partial Regex Word();
}
