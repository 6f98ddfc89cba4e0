namespace Tablewright.Compiler.Tests.Randomized;

/// <summary>One object, as its file would have it and as an engine takes it.</summary>
/// <param name="Written">Its statements, with its foreign keys inside its table.</param>
/// <param name="Created">The same without those keys, which run once all earlier objects exist.</param>
/// <param name="Keys">The statements that add the keys, which run once all tables exist.</param>
internal sealed record Declared(string[] Written, string[] Created, string[] Keys);

/// <summary>Makes objects that need each other in every way. Columns and aliases take the names of other objects, to mislead.</summary>
internal sealed class RandomSchema(string dialect, Random random)
{
    private const int Tables = 5;

    private readonly List<string> _types = ["integer", "varchar(20)"];
    private readonly List<string> _functions = [];
    private readonly List<string> _relations = [];
    private readonly List<string> _defaults = ["1"];

    private bool IsPostgres => dialect == OnPostgres;

    public List<Declared> Objects { get; } = [];

    /// <summary>The rows of a parent and of its child, which go into files of their own.</summary>
    public List<string> Rows { get; } = [];

    public RandomSchema Fill()
    {
        if (IsPostgres)
        {
            Add("CREATE SCHEMA app");
        }

        for (var i = 0; i < Tables; i++)
        {
            AddSupport(i);
            AddTable(i);
            AddUsers(i);
        }

        Add("CREATE TABLE kind (id integer PRIMARY KEY)");
        Add("CREATE TABLE item (kind_id integer NOT NULL, FOREIGN KEY (kind_id) REFERENCES kind (id))");
        Rows.AddRange(["INSERT INTO kind VALUES (1)", "INSERT INTO item VALUES (1)"]);
        return this;
    }

    private string TableName(int index) => IsPostgres && index % 2 == 1 ? $"app.t{(char)('a' + index)}" : $"t{(char)('a' + index)}";

    private string AnyName() => $"{random.Pick("t", "v", "f", "e")}{(char)('a' + random.Next(Tables))}";

    private void Add(params string[] statements) => Objects.Add(new(statements, statements, []));

    private void AddSupport(int index)
    {
        var letter = (char)('a' + index);
        switch (IsPostgres ? random.Next(6) : -1)
        {
            case 0:
                Add($"CREATE TYPE e{letter} AS ENUM ('x', 'y')");
                _types.Add($"e{letter}");
                break;
            case 1:
                Add($"CREATE DOMAIN app.d{letter} AS {random.Pick([.. _types])}");
                _types.Add($"app.d{letter}");
                break;
            case 2:
                var field = random.Pick([.. _types]);
                Add($"DO $$ BEGIN CREATE TYPE c{letter} AS (p {field}); EXCEPTION WHEN duplicate_object THEN NULL; END $$");
                _types.Add($"c{letter}[]");
                break;
            case 3:
                Add($"CREATE SEQUENCE s{letter}");
                _defaults.Add($"nextval('s{letter}')");
                break;
            case 4 when !_types.Contains("citext"):
                Add("CREATE EXTENSION citext");
                _types.Add("citext");
                break;
        }
    }

    private void AddTable(int index)
    {
        var name = TableName(index);
        var columns = $"id integer PRIMARY KEY, {AnyName()} {random.Pick([.. _types])}, n integer DEFAULT {random.Pick([.. _defaults])}";
        List<(string Inline, string Bare, string Added)> keys = [];
        for (var key = random.Next(3); key > 0; key--)
        {
            var (column, constraint) = ($"r{key}", $"CONSTRAINT k{index}{key}");
            var target = $"REFERENCES {TableName(random.Next(Tables))} (id){random.Pick("", " ON DELETE SET NULL", " ON UPDATE CASCADE")}";
            var whole = $"{constraint} FOREIGN KEY ({column}) {target}";
            var inline = IsPostgres && random.Next(2) == 0
                ? $"{column} integer {constraint} {target} DEFAULT 7"
                : $"{column} integer DEFAULT 7, {whole}";
            keys.Add((inline, $"{column} integer DEFAULT 7", $"ALTER TABLE {name} ADD {whole}"));
        }

        // SQLite takes no key after its table, and none before a column.
        var parts = keys.SelectMany(key => key.Inline.Split(", ")).OrderBy(part => part.StartsWith("CONSTRAINT", StringComparison.Ordinal));
        string[] drop = random.Next(4) == 0 && !name.Contains('.', StringComparison.Ordinal) ? [$"DROP TABLE IF EXISTS {name}"] : [];
        string[] written = [.. drop, $"CREATE TABLE {name} ({string.Join(", ", parts.Prepend(columns))})"];
        Objects.Add(dialect == OnSqlite
            ? new(written, written, [])
            : new(
                written, [$"CREATE TABLE {name} ({string.Join(", ", keys.Select(key => key.Bare).Prepend(columns))})"],
                [.. keys.Select(key => key.Added)]));
        _relations.Add(name);
    }

    private void AddUsers(int index)
    {
        var (letter, table) = ((char)('a' + index), TableName(index));
        if (dialect != OnSqlite && random.Next(2) == 0)
        {
            var query = $"SELECT max(id) FROM {random.Pick([.. _relations])}";
            Add(IsPostgres
                ? $"CREATE FUNCTION f{letter}() RETURNS integer LANGUAGE sql AS $$ {query} $$"
                : $"CREATE FUNCTION f{letter}() RETURNS integer READS SQL DATA RETURN ({query})");
            _functions.Add($"f{letter}()");
            _defaults.AddRange(IsPostgres ? [$"f{letter}()"] : []);
        }

        if (random.Next(3) > 0)
        {
            var (alias, join) = (AnyName(), random.Pick(", {0} o", " JOIN {0} o ON o.id = 1", " WHERE EXISTS (SELECT 1 FROM {0} o)"));
            var value = random.Pick([.. _functions, "2"]);
            var sources =
                $"{random.Pick([.. _relations])} {alias}{join.Replace("{0}", random.Pick([.. _relations]), StringComparison.Ordinal)}";
            Add($"CREATE VIEW v{letter} AS SELECT {alias}.id, {value} AS {AnyName()} FROM {sources}");
            _relations.Add($"v{letter}");
        }

        Add($"CREATE INDEX i{letter} ON {table} (n, id)");
        if (IsPostgres && random.Next(2) == 0)
        {
            var body = $"DECLARE r {TableName(random.Next(index + 1))}%ROWTYPE; BEGIN RETURN NEW; END";
            Add($"CREATE FUNCTION g{letter}() RETURNS trigger LANGUAGE plpgsql AS $$ {body} $$");
            Add($"CREATE TRIGGER touch BEFORE UPDATE ON {table} FOR EACH ROW EXECUTE FUNCTION g{letter}()");
            Add($"CREATE POLICY own ON {table} USING (id IN (SELECT id FROM {TableName(random.Next(index + 1))}))");
            Add($"COMMENT ON COLUMN {table}.n IS 'counts'");
            Add($"GRANT SELECT ON {table} TO PUBLIC");
        }
        else if (!IsPostgres && random.Next(2) == 0)
        {
            Add($"CREATE TRIGGER g{letter} BEFORE UPDATE ON {table} FOR EACH ROW BEGIN DELETE FROM {TableName(random.Next(Tables))}; END");
        }
    }
}
