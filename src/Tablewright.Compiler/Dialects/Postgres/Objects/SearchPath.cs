using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Objects;

/// <summary>The setting <c>search_path</c>, as the database, the session and the transaction have it.</summary>
/// <param name="initial">The default of the database when the session starts.</param>
internal sealed class SearchPath(IReadOnlyList<string> initial)
{
    public const string DefaultSchema = "public";

    private IReadOnlyList<string> _default = initial;
    private IReadOnlyList<string>? _session;
    private IReadOnlyList<string>? _transaction;

    public IReadOnlyList<string> Schemas => _transaction ?? _session ?? _default;

    public static IReadOnlyList<string> Standard { get; } = ["$user", DefaultSchema];

    /// <summary>What the next session starts with.</summary>
    public IReadOnlyList<string> NextDefault { get; private set; } = initial;

    /// <summary>Sets it, or resets it without schemas.</summary>
    public void Set(IReadOnlyList<string>? schemas, SettingScope scope)
    {
        switch (scope)
        {
            case SettingScope.Transaction:
                _transaction = schemas ?? _default;
                break;
            case SettingScope.Session:
                (_session, _transaction) = (schemas, null);
                break;
            default:
                NextDefault = schemas ?? Standard;
                break;
        }
    }

    /// <summary>Gives a routine's <c>SET search_path FROM CURRENT</c> the present path. Any other option stays as it is.</summary>
    public Option Resolve(Option option) =>
        option.Name == "set search_path" && option.Sql?.EndsWith("from current", StringComparison.OrdinalIgnoreCase) == true
            ? option with { Sql = $"SET search_path = {string.Join(", ", Schemas.Select(SqlSpeller.Literal))}" }
            : option;

    public void EndTransaction() => _transaction = null;

    public void Reconnect() => (_default, _session, _transaction) = (NextDefault, null, null);

    /// <summary>Runs a step with a schema put first.</summary>
    public void In(string schema, Action step)
    {
        var outer = _transaction;
        _transaction = [schema, .. Schemas];
        try
        {
            step();
        }
        finally
        {
            _transaction = outer;
        }
    }
}
