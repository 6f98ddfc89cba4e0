using System.Text.RegularExpressions;
using MySqlConnector;
using Tablewright.Compiler.Model;
using Tablewright.TestServers;

namespace Tablewright.Compiler.Tests.Engines;

internal sealed partial class MySqlEngine : Engine
{
    private static readonly string FactsQuery = ReadScript("mysql-facts.sql");
    private static readonly string DefinitionsQuery = ReadScript("mysql-definitions.sql");

    /// <summary>The engine's types whose values a column of each inferred type can hold.</summary>
    private static readonly (string Inferred, string Stored)[] Families =
    [
        (@"^tinyint\(1\)$", @"^(tiny)?int\([1-4]\)"),
        ("^bigint unsigned", "unsigned|^bit"),
        ("^bigint", @"^(?!bigint.*unsigned)\w*int\(|^decimal\(1?\d,0\)"),
        ("^int$", @"^(?!int.1\d. unsigned)(tiny|small|medium)?int\("), ("^decimal", @"^decimal|int\("), ("^double", "^double|^float"),
        ("char|text|json|^enum", "char|text|^enum"), ("binary|blob", "binary|blob"), ("^datetime", "^datetime|^timestamp"),
    ];

    private MySqlEngine(string connectionString)
        : base(new MySqlConnection($"{connectionString};Allow User Variables=true;Pooling=false"))
    {
        ConnectionString = connectionString;
        Connection.Open();
    }

    public string ConnectionString { get; }

    public static MySqlEngine Open() => new(MySqlServer.CreateDatabaseAsync().Result);

    public override string Quoted(string name) => $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    public override List<string> ReadFacts() => Query(FactsQuery).ConvertAll(fact => DisplayWidth().Replace(fact, "$1"));

    public override List<string> ReadDefinitions() => Query(DefinitionsQuery);

    /// <summary>Storage options that the server's own settings rule out are then passed over.</summary>
    public override void BeLenient()
    {
        base.BeLenient();
        Run("SET innodb_strict_mode = 0");
    }

    /// <summary>What the engine says against the type inferred for a column.</summary>
    public IEnumerable<string> Contradictions(Relation view, Column column)
    {
        var position = view.Columns.ToList().IndexOf(column) + 1;
        var stored = Query($"""
            SELECT column_type FROM information_schema.columns
            WHERE table_schema = database() AND table_name = '{view.Name.Name}' AND ordinal_position = {position}
            """)[0];
        var inferred = column.Type.Spelling;
        var family = Array.Find(Families, family => Regex.IsMatch(inferred, family.Inferred)).Stored ?? $@"^{inferred}\b";
        if (DisplayWidth().Replace(stored, "$1") != inferred && !Regex.IsMatch(stored, family))
        {
            yield return $"{view.Name}.{column.Name} is {stored}, not {inferred}";
        }
    }

    [GeneratedRegex(@"\b(?!tinyint\(1\))(\w*int|year)\(\d+\)")]
    private static partial Regex DisplayWidth();
}
