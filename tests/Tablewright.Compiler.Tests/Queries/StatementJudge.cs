using System.Data;
using System.Data.Common;
using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Queries;

/// <summary>Holds the check of a statement against a real engine: its verdict and types at prepare, and then its rows.</summary>
internal sealed partial class StatementJudge : IDisposable
{
    private const string PreparedTypes = "SELECT array_to_string(parameter_types, ', ') FROM pg_prepared_statements WHERE name = 'q'";

    private readonly string _dialect;
    private readonly Engine _engine;
    private readonly Dictionary<uint, string> _typeNames;

    public StatementJudge(string dialect)
    {
        (_dialect, _engine) = (dialect, Engine.Open(dialect));
        _engine.RunScript(Parse(dialect, Library.SchemaOf(dialect)));
        _typeNames = (dialect == OnPostgres ? _engine.Query("SELECT oid || ':' || format_type(oid, NULL) FROM pg_type") : [])
            .Select(row => row.Split(':')).ToDictionary(row => uint.Parse(row[0], CultureInfo.InvariantCulture), row => row[1]);
    }

    public Version EngineVersion => Version.Parse(VersionNumber().Match(_engine.Connection.ServerVersion).Value);

    public int Accepted { get; private set; }

    public int Rejected { get; private set; }

    /// <summary>How many values that were said not to be null have been read.</summary>
    public int Claims { get; private set; }

    public List<string> Faults { get; } = [];

    public void Judge(string sql)
    {
        var ours = Library.Check(_dialect, sql);
        var refusal = Prepare(sql);
        (Accepted, Rejected) = refusal is null ? (Accepted + 1, Rejected) : (Accepted, Rejected + 1);
        var fault = (refusal, ours.HasErrors) switch
        {
            // SQLite overlooks a misplaced row in a join that it leaves out.
            (null, true) when _dialect == OnSqlite && ours.Diagnostics[0].Message.StartsWith("One value", StringComparison.Ordinal) => null,

            // Unlike MySQL, MariaDB does not let a subquery in FROM see the queries further out.
            ({ }, false) when refusal.StartsWith("Unknown column", StringComparison.Ordinal) && InnerSource().IsMatch(sql) => null,
            (null, true) => $"The engine accepts it, but: {ours.Diagnostics[0]}",
            (null, false) => CompareTypes(ours) ?? CompareRows(ours),
            (_, false) => $"The engine rejects it: {refusal.Split('\n')[0]}",
            _ => null,
        };
        if (fault is not null)
        {
            Faults.Add($"{sql}\n    {fault}");
        }
    }

    public void AssertNoFaults() => Assert.True(Faults.Count == 0, string.Join('\n', Faults.OrderBy(fault => fault.Length).Take(40)));

    public void Dispose() => _engine.Dispose();

    private static string Plain(string type) => Length().Replace(type, "").Replace("public.", "", StringComparison.Ordinal)
        .Replace("bpchar", "character", StringComparison.Ordinal).Trim('"');

    /// <summary>Whether what SQLite or MariaDB sends can be read as a value of the inferred type.</summary>
    private static bool Fits(object value, DataType type) => type.Name.Name.Split(' ')[0] switch
    {
        "integer" or "int" or "bigint" or "boolean" or "tinyint" =>
            value is long or int or short or sbyte or ulong or uint or bool || (value is decimal number && number == decimal.Round(number)),
        "real" or "double" or "numeric" or "decimal" => value is long or int or double or float or decimal,
        "text" or "varchar" => value is string or Guid,
        _ => true,
    };

    [GeneratedRegex(@"\([\d, ]+\)")]
    private static partial Regex Length();

    [GeneratedRegex(@"\d+\.\d+")]
    private static partial Regex VersionNumber();

    [GeneratedRegex(@"(IN|EXISTS) \(.*(FROM|JOIN|AS) \(")]
    private static partial Regex InnerSource();

    private string? Prepare(string sql)
    {
        if (_dialect != OnSqlite)
        {
            return _dialect == OnMySql ? PrepareOnMariaDb(sql) : _engine.TryRun("DEALLOCATE ALL") ?? _engine.TryRun($"PREPARE q AS {sql}");
        }

        try
        {
            using var command = _engine.Connection.CreateCommand();
            command.CommandText = sql;
            command.Prepare();
            return null;
        }
        catch (DbException error)
        {
            return error.Message;
        }
    }

    /// <summary>MariaDB looks at the columns of INSERT ... SELECT only when it runs, and there is no use in waiting for that.</summary>
    private string? PrepareOnMariaDb(string sql)
    {
        var refusal = _engine.TryRun($"PREPARE q FROM '{sql.Replace("'", "''", StringComparison.Ordinal)}'");
        if (refusal is not null || !sql.StartsWith("INSERT", StringComparison.Ordinal))
        {
            return refusal;
        }

        _engine.Run("BEGIN");
        var failure = _engine.TryRun(sql.Replace('?', '1'));
        _engine.Run("ROLLBACK");
        return failure?.Split(' ') is ["Unknown", "column", ..] or ["Column", "count", ..] or [.., "specified", "twice"] ? failure : null;
    }

    private string? CompareTypes(CheckedStatement ours)
    {
        if (_dialect != OnPostgres)
        {
            return null;
        }

        var parameters = ours.Parameters.Select((parameter, i) =>
            Plain(parameter.Type.Spelling) + (ours.Sql.Contains(new("", i, ListForm.Array)) ? "[]" : ""));
        var (inferred, actual) = (string.Join(", ", parameters), _engine.Query(PreparedTypes)[0]);
        return inferred == actual ? null : $"The engine has {actual}, and we have {inferred}.";
    }

    /// <summary>Runs the SQL that would be sent, with a null for each parameter that may be one. Bad data may fail it.</summary>
    private string? CompareRows(CheckedStatement ours)
    {
        _engine.Run("BEGIN");
        try
        {
            using var command = _engine.Connection.CreateCommand();
            command.CommandText = ours.Render(ValueOf);
            using var reader = command.ExecuteReader();
            return reader.FieldCount == ours.Columns.Count ? CompareRows(ours, reader) : $"It has {reader.FieldCount} columns.";
        }
        catch (DbException error) when (_engine.Connection.State == ConnectionState.Open
            && error.SqlState is not ("42601" or "42703" or "42702" or "42P01" or "42S22"))
        {
            return error.Message.Contains("no such", StringComparison.Ordinal) ? error.Message : null;
        }
        catch (DbException error)
        {
            return $"What would be sent fails: {error.Message}";
        }
        finally
        {
            if (_engine.Connection.State != ConnectionState.Open)
            {
                _engine.Connection.Close();
                _engine.Connection.Open();
            }

            _engine.TryRun("ROLLBACK");
        }
    }

    private string? CompareRows(CheckedStatement ours, DbDataReader reader)
    {
        foreach (var (index, column) in _dialect == OnPostgres ? ours.Columns.Index() : [])
        {
            // A row's description has the base type of a domain.
            var type = column.Type is { Kind: TypeKind.Domain, Element: { } basis } ? basis : column.Type;
            var inferred = $"{column.Name} {Plain(type.Spelling)}";

            // The cast that stands for a parameter gives a name to a column that has none.
            var name = column.Name == "?column?" ? column.Name : reader.GetName(index);
            var actual = $"{name} {_typeNames[((NpgsqlDataReader)reader).GetDataTypeOID(index)]}";
            if (inferred != actual)
            {
                return $"The engine has {actual}, and we have {inferred}.";
            }
        }

        while (reader.Read())
        {
            foreach (var (index, column) in ours.Columns.Index())
            {
                Claims += column.IsNullable ? 0 : 1;
                if (reader.IsDBNull(index) ? !column.IsNullable : _dialect != OnPostgres && !Fits(reader.GetValue(index), column.Type))
                {
                    var found = reader.IsDBNull(index) ? "null" : reader.GetValue(index).GetType().Name;
                    return $"Column {index + 1}, of type {column.Type.Spelling}, holds a {found}.";
                }
            }
        }

        return null;
    }

    private string ValueOf(QueryParameter parameter, ListForm form)
    {
        var type = parameter.Type;
        var text = type.Kind == TypeKind.Array ? "{}" : type.Name.Name switch
        {
            "date" or "datetime" or "timestamp" or "timestamptz" => "2000-01-01",
            "uuid" => Guid.Empty.ToString(),
            "mood" => "ok",
            "regclass" => "event_id_seq",
            "regconfig" => "english",
            _ => "1",
        };
        if (_dialect == OnPostgres)
        {
            var value = parameter.IsNullable ? "NULL" : form == ListForm.Array ? $"'{{{text}}}'" : $"'{text}'";
            return $"({value}::{type.Spelling}{(form == ListForm.Array ? "[]" : "")})";
        }

        // A bare number would be the position of a column in ORDER BY, but LIMIT takes nothing else.
        var isText = text != "1" || type.Name.Name is "text" or "varchar";
        return parameter.IsNullable ? "NULL" : isText ? $"'{text}'" : parameter.SuggestedName is "limit" or "offset" ? "1" : "(0+1)";
    }
}
