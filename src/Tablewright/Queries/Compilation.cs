using System.Runtime.CompilerServices;
using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

/// <summary>Keeps what a compiled statement renders to: for each dialect and tenant, and for each choice of null arguments.</summary>
internal sealed class RenderCache<TPlan>(Func<Database, object?[], TPlan> render)
{
    private readonly ConditionalWeakTable<object, Entries> _entries = [];

    public TPlan Get(Database db, object?[] arguments)
    {
        var nulls = 0;
        for (var i = 0; i < arguments.Length; i++)
        {
            nulls |= arguments[i] is null ? 1 << i : 0;
        }

        var entries = _entries.GetOrCreateValue(db.SchemaMap ?? (object)db.Dialect);
        foreach (var entry in entries.Items)
        {
            if (entry.Nulls == nulls && entry.Dialect == db.Dialect)
            {
                return entry.Plan;
            }
        }

        // Two threads may both render, and one's entry be lost; the next call makes it again.
        var plan = render(db, arguments);
        entries.Items = [.. entries.Items, (db.Dialect, nulls, plan)];
        return plan;
    }

    private sealed class Entries
    {
        public (Dialect Dialect, int Nulls, TPlan Plan)[] Items { get; set; } = [];
    }
}

/// <summary>What the compiled queries of all arities share.</summary>
internal sealed class Compilation<T>(Query<T> query)
{
    private readonly RenderCache<(RenderedSql Sql, RowReader<T> Reader)> _cache = new((db, arguments) =>
    {
        var (sql, reader) = query.Prepare(db, arguments);
        return (sql with { Arguments = null }, reader);
    });

    public Query<T> With(params object?[] arguments) => new Bound(this, arguments);

    private sealed class Bound(Compilation<T> compilation, object?[] values) : Query<T>
    {
        internal override (RenderedSql Sql, RowReader<T> Reader) Prepare(Database db, object?[]? arguments = null)
        {
            var (sql, reader) = compilation._cache.Get(db, values);
            return (sql with { Arguments = values }, reader);
        }
    }
}

/// <summary>What the compiled commands of all arities share.</summary>
internal sealed class Compilation(Command command)
{
    private readonly RenderCache<RenderedSql> _cache = new((db, arguments) => command.Render(db, arguments) with { Arguments = null });

    public static Expr<T> Argument<T>(int index) => Sql.Literal<T>(new ArgumentNode<T>(index, DefaultType<T>.Instance));

    public Command With(params object?[] arguments) => new Bound(this, arguments);

    private sealed class Bound(Compilation compilation, object?[] values) : Command
    {
        internal override RenderedSql Render(Database db, object?[]? arguments = null) =>
            compilation._cache.Get(db, values) with { Arguments = values };
    }
}
