using System.Text;
using System.Text.RegularExpressions;
using Tablewright.Compiler;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Tool.Deployed;

/// <summary>How a build uses one table. Each use is the first place that was found.</summary>
internal sealed class TableUse(string place)
{
    public string Place => place;

    public Dictionary<string, string> Columns { get; } = [];

    public string? Insert { get; set; }

    public string? Write { get; set; }
}

/// <summary>A statement of checked SQL, with the method that has it.</summary>
internal sealed record CheckedSqlUse(string Place, string Sql)
{
    public CheckedStatement Check(SchemaCompilation schema)
    {
        var source = new SourceText(new(Place, Sql));
        return schema.Check(source, source.Whole, [GivenType.RestUnknown]);
    }
}

/// <summary>Finds what the code of a build uses of its schema. In doubt a thing counts as used, and all code counts as reached.</summary>
internal sealed partial class SchemaUses
{
    private const string CheckedSql = CompiledAssembly.Infrastructure + "CheckedSql";

    /// <summary>The methods of a table's class that name all its columns whether or not the program does.</summary>
    private static readonly string[] TablePlumbing = [".ctor", "ReadRecord", "WriteInsert", "As"];

    /// <summary>They have a record among their type arguments only because its table does.</summary>
    private static readonly string[] NamingMethods = ["From", "Using", "Update", "DeleteFrom", "InsertInto"];

    private readonly DeployedBuild _build;
    private readonly Dictionary<string, TableClass> _classes;
    private readonly Dictionary<string, TableClass> _rows;
    private string? _joinOnKey;

    public SchemaUses(DeployedBuild build)
    {
        _build = build;
        _classes = build.Tables.ToDictionary(table => table.Name);
        _rows = build.Tables.SelectMany(table => table.Rows, (table, row) => (row, table)).ToDictionary();
        var plumbing = build.AllTables.SelectMany(table => TablePlumbing.Select(name => (table.Name, name))
            .Append(($"{table.Name[..(table.Name.LastIndexOf('.') + 1)]}Tables", $"get_{table.Description.Member}"))).ToHashSet();
        foreach (var method in build.Assemblies.SelectMany(assembly => assembly.Methods))
        {
            if (!plumbing.Contains((method.Owner, method.Name)) && !IsGenerated(method))
            {
                Read(method);
            }
        }

        UseJoinedKeys();
    }

    public Dictionary<QualifiedName, TableUse> Tables { get; } = [];

    public List<CheckedSqlUse> Statements { get; } = [];

    /// <summary>The methods that send SQL which is not checked.</summary>
    public SortedSet<string> PlainSql { get; } = new(StringComparer.Ordinal);

    /// <summary>The strings of the program, which such SQL may be made of.</summary>
    public List<(string Place, string Text)> Texts { get; } = [];

    /// <summary>A place that calls a routine or takes from a sequence.</summary>
    public string? Routine { get; private set; }

    /// <summary>A place that counts on a unique key to find a conflict.</summary>
    public string? Upsert { get; private set; }

    /// <summary>What could not be followed.</summary>
    public SortedSet<string> Doubts { get; } = new(StringComparer.Ordinal);

    /// <summary>The scripts and the description, which name everything, and what a record tells the runtime.</summary>
    private static bool IsGenerated(MethodCode method) =>
        method.Name.Contains(CompiledAssembly.Infrastructure, StringComparison.Ordinal)
        || (method.Owner.EndsWith(".Schema", StringComparison.Ordinal) && method.Calls.TrueForAll(call =>
            !IsPlainSql(call) && call.Owner.Name.Split('.') is ["System", ..] or ["Tablewright", "Infrastructure", _] or [.., "Schema"]));

    private static bool IsPlainSql(CalledMethod call) => call.Owner.Name is "Tablewright.SqlInterpolation" or "Dapper.SqlMapper"
        || call.Name is "set_CommandText" or "UnsafeRaw"
        || (call.Name is ".ctor" or "CreateCommand" && call.Owner.Name.Split('.')[^1]
            is "NpgsqlCommand" or "NpgsqlBatchCommand" or "NpgsqlDataSource" or "SqliteCommand" or "MySqlCommand" or "MySqlBatchCommand")
        || call.Owner.Name.StartsWith("Microsoft.EntityFrameworkCore.Relational", StringComparison.Ordinal);

    /// <summary>The word before the table that a write adds rows to. MySQL may leave out INTO.</summary>
    [GeneratedRegex(@"\b(insert|into)\b", RegexOptions.IgnoreCase)]
    private static partial Regex InsertWord();

    /// <summary>Fills in the marks of a template, as the runtime would.</summary>
    private static string SqlOf(string template)
    {
        var sql = new StringBuilder();
        var pieces = template.Split(CheckedMarks.Separator);
        for (var index = 1; index < pieces.Length; index++)
        {
            sql.Append(index % 2 == 1 ? pieces[index] : pieces[index] switch
            {
                [CheckedMarks.Parameter, .. var number] => $"@p{number}",
                [CheckedMarks.In, .. var number] => $"IN (@p{number})",
                [CheckedMarks.NotIn, .. var number] => $"NOT IN (@p{number})",
                [CheckedMarks.Schema or CheckedMarks.SchemaInString, .. var schema] =>
                    $"\"{schema.Replace("\"", "\"\"", StringComparison.Ordinal)}\".",
                _ => "",
            });
        }

        return sql.ToString();
    }

    private void Read(MethodCode method)
    {
        // The compiler names a lambda or a local function after the method that it stands in.
        var name = method.Name.Trim('<').Split('>')[0];
        var place = name is "MoveNext" or "" ? method.Owner : $"{method.Owner}.{name}";
        var isChecked = method.Calls.Exists(call => call is { Owner.Name: CheckedSql, Name: "Query" or "Command" });
        if (!isChecked)
        {
            // A record prints the names of columns, and the reader of a checked statement has them too.
            var hasOnlyNames = method.Name == "PrintMembers" || method.Calls.Exists(call => call.Owner.Name == CheckedSql);
            Texts.AddRange(hasOnlyNames ? [] : method.Texts.Select(text => (place, text)));
        }
        else if (method.Texts.Contains(_build.Catalog.Dialect))
        {
            var templates = method.Texts.Where(text => text.Contains(CheckedMarks.Separator, StringComparison.Ordinal));
            templates.Select(template => new CheckedSqlUse(place, SqlOf(template))).ToList().ForEach(Read);
        }

        method.Calls.ForEach(call => Read(call, place));
    }

    private void Read(CheckedSqlUse statement)
    {
        var found = _build.Source is { } source ? statement.Check(source.Compilation) : null;
        if (found is { HasErrors: false })
        {
            Statements.Add(statement);
            var tables = found.Names.Where(name => name.Column is null).OrderBy(name => name.Span.Start).ToList();
            var targets = InsertWord().Matches(statement.Sql).Select(into => tables.Find(name => name.Span.Start > into.Index)).ToList();
            foreach (var name in found.Names)
            {
                var use = Use(name.Table, statement.Place);
                use.Write ??= found.MayWrite ? statement.Place : null;
                use.Insert ??= found.MayWrite && targets.Contains(name) ? statement.Place : null;
                if (name.Column is { } column)
                {
                    use.Columns.TryAdd(column, statement.Place);
                }
            }
        }
        else if (!_build.HasOtherSchemas || !_build.Sources.Exists(other => !statement.Check(other.Compilation).HasErrors))
        {
            Doubts.Add($"the SQL of {statement.Place} could not be read");
        }
    }

    private void Read(CalledMethod call, string place)
    {
        var owner = call.Owner.Name;
        var isOurs = call.Owner.Assembly == "Tablewright";
        if (_classes.TryGetValue(call.Returns.Name, out var returned))
        {
            Use(returned, place);
        }

        if (_classes.TryGetValue(owner, out var table))
        {
            var named = table.Description.Columns.Where(column => call.Name == $"get_{column.Member}");
            UseColumns(table, place, named.Select(column => column.Name));
        }

        var onlyNames = isOurs && (NamingMethods.Contains(call.Name) || call.Name.Contains("Join", StringComparison.Ordinal)
            || (owner.StartsWith("Tablewright.InsertBuilder`", StringComparison.Ordinal) && call.Name != "Values"));
        foreach (var row in call.TypeArguments.Concat(call.Owner.Arguments).SelectMany(type => type.AllNames).Where(_rows.ContainsKey))
        {
            UseRow(row, call, place, onlyNames);
        }

        _joinOnKey ??= isOurs && call.Name == "OnKey" ? place : null;
        Upsert ??= isOurs && call.Name.StartsWith("OnConflict", StringComparison.Ordinal) ? place : null;
        Routine ??= owner.Split('.')[^1] is "Routines" or "Sequences" ? place : null;
        if (IsPlainSql(call))
        {
            PlainSql.Add(place);
        }

        if (call.Owner.Assembly is { } assembly && owner.Split('.')[^1] is "Tables" or "Queries"
            && !_build.Assemblies.Exists(read => Path.GetFileNameWithoutExtension(read.Path) == assembly))
        {
            Doubts.Add($"{owner} is in {assembly}.dll, which was not found");
        }
    }

    private void UseRow(string row, CalledMethod call, string place, bool onlyNames)
    {
        var table = _rows[row];
        var (use, isInsert) = (Use(table, place), row != table.Rows[0]);
        var inserts = isInsert && call.Name is not ("Update" or "DeleteFrom");
        use.Insert ??= inserts ? place : null;
        use.Write ??= inserts || call.Name.StartsWith("Update", StringComparison.Ordinal) ? place : null;

        // The values of an insert are its insert records, though the builder is typed by the other too.
        if (!onlyNames && (isInsert || call.Name != "Values" || call.Owner.Arguments.Length != 2))
        {
            var columns = table.Description.Columns.Where(column => !isInsert || !column.IsReadOnly);
            UseColumns(table, $"{place}, through {row.Split('.')[^1]}", columns.Select(column => column.Name));
        }
    }

    /// <summary>The code does not show which tables such a join is between, so every key between two used tables counts.</summary>
    private void UseJoinedKeys()
    {
        var used = _build.Tables.FindAll(table => _joinOnKey is not null && Tables.ContainsKey(_build.NameOf(table)));
        foreach (var table in used)
        {
            foreach (var key in table.Description.Keys)
            {
                foreach (var target in used.Where(other => other.Description.Name.Name == key.Target?.Name))
                {
                    UseColumns(table, $"{_joinOnKey}, through OnKey", key.Columns);
                    UseColumns(target, $"{_joinOnKey}, through OnKey", key.TargetColumns);
                }
            }
        }
    }

    private void UseColumns(TableClass table, string place, IEnumerable<string> columns)
    {
        foreach (var column in columns)
        {
            Use(table, place).Columns.TryAdd(column, place);
        }
    }

    private TableUse Use(TableClass table, string place) => Use(_build.NameOf(table), place);

    private TableUse Use(QualifiedName table, string place) => Tables.TryGetValue(table, out var use) ? use : Tables[table] = new(place);
}
