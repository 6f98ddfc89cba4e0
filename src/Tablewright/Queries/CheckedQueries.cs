using System.Data.Common;
using System.Runtime.CompilerServices;
using Tablewright.Infrastructure;
using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>
/// Gives the queries of one checked statement. Its text does not depend on the arguments, so it is rendered without them.
/// </summary>
internal sealed class CheckedQueries<T>(CheckedStatement statement, Func<RecordReader, T> read) : RowReader<T>
{
    private readonly CheckedTexts _texts = new(statement);
    private readonly int[]? _ordinals = statement.Ordinals();

    public Query<T> With(object?[] arguments) => new Bound(this, arguments);

    public override T Read(DbDataReader reader) => read(new(reader, 0, _ordinals));

    private sealed class Bound(CheckedQueries<T> queries, object?[] values) : Query<T>
    {
        internal override (RenderedSql Sql, RowReader<T> Reader) Prepare(Database db, object?[]? arguments = null) =>
            (queries._texts.For(db) with { Arguments = values }, queries);
    }
}

/// <summary>The same for a statement without rows.</summary>
internal sealed class CheckedCommands(CheckedStatement statement)
{
    private readonly CheckedTexts _texts = new(statement);

    public Command With(object?[] arguments) => new Bound(this, arguments);

    private sealed class Bound(CheckedCommands commands, object?[] values) : Command
    {
        internal override RenderedSql Render(Database db, object?[]? arguments = null) =>
            commands._texts.For(db) with { Arguments = values };
    }
}

/// <summary>The SQL of a checked statement for each database. Without tenants there is one text, which needs no look-up.</summary>
internal sealed class CheckedTexts(CheckedStatement statement)
{
    private readonly RenderCache<RenderedSql> _cache = new((db, _) => SqlWriter.Render(statement, db));
    private StrongBox<RenderedSql>? _usual;

    public RenderedSql For(Database db)
    {
        if (db.SchemaMap is not null)
        {
            return _cache.Get(db, []);
        }

        var usual = _usual is { } known && known.Value.Dialect == db.Dialect ? known : _usual = new(_cache.Get(db, []));
        return usual.Value;
    }
}
