using Tablewright.Compiler.Postgres.Syntax;

namespace Tablewright.Compiler.Postgres.Objects;

/// <summary>The setting <c>search_path</c>, as the database, the session and the transaction have it.</summary>
internal sealed class SearchPath
{
    public const string DefaultSchema = "public";

    private IReadOnlyList<string> _default = [DefaultSchema];
    private IReadOnlyList<string> _nextDefault = [DefaultSchema];
    private IReadOnlyList<string>? _session;
    private IReadOnlyList<string>? _transaction;

    public IReadOnlyList<string> Schemas => _transaction ?? _session ?? _default;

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
                _nextDefault = schemas ?? [DefaultSchema];
                break;
        }
    }

    public void EndTransaction() => _transaction = null;

    public void Reconnect() => (_default, _session, _transaction) = (_nextDefault, null, null);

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
