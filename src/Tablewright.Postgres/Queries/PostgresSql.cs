using Tablewright.Infrastructure;
using Tablewright.Postgres.Rendering;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

/// <summary>The SQL that only PostgreSQL has. Import it with <c>using static Tablewright.PostgresSql;</c>.</summary>
[OnlyOn("postgres")]
public static partial class PostgresSql
{
    private static readonly Function CaseBlindLike = Own("ILIKE", "({0} ILIKE {1})");
    private static readonly Function RegexMatch = Own("regular expressions", "({0} ~ {1})");

    /// <summary>
    /// Keeps the first row of each group with equal keys. <c>OrderBy</c> must start with the keys, and decides which is first.
    /// </summary>
    public static SelectQuery<T> DistinctOn<T>(this SelectQuery<T> query, params IEnumerable<IExpr> keys) =>
        query.With(query.Node with { DistinctOn = [.. query.NodesOf(keys.Select(key => key.Sortable()))] });

    /// <summary>Starts a MERGE, which needs PostgreSQL 15, and 17 for <c>Returning</c>.</summary>
    public static MergeBuilder MergeInto<TRecord, TInsert>(Table<TRecord, TInsert> table, ISource source, Condition on)
        where TRecord : class
        where TInsert : class => new(new(table.TableNode, source.Source, on.Node));

    /// <summary>Like <c>Like</c>, in any letter case.</summary>
    public static Condition ILike(this IOperand<string?> text, Expr<string> pattern) =>
        new(CaseBlindLike.Of(text.UsualNode(), pattern.UsualNode()));

    /// <summary>Whether a POSIX regular expression matches a part of the text.</summary>
    public static Condition MatchesRegex(this IOperand<string?> text, Expr<string> pattern) =>
        new(RegexMatch.Of(text.UsualNode(), pattern.UsualNode()));

    private static Function Own(string name, string template, NullRule nulls = NullRule.Strict) =>
        new(name, template, nulls) { OnlyOn = PostgresDialect.EngineName };

    /// <summary>A type of PostgreSQL's, which no other dialect must be handed.</summary>
    private static Expr<T> Typed<T>(Node node, Func<SqlType<T>> type) => new(node, new PostgresOnly<T>(type));

    private sealed class PostgresOnly<T>(Func<SqlType<T>> type) : DeferredType<T>
    {
        private SqlType<T> Actual => field ??= type().In(PostgresDialect.Instance);

        internal override SqlType Bare => Actual.Bare;

        internal override SqlType Innermost => Actual.Innermost;

        internal override bool IsSpecial => Actual.IsSpecial;

        internal override bool CastsFromText => Actual.CastsFromText;

        internal override Tablewright.Values.Unit? Unit => Actual.Unit;

        internal override SqlType<T> In(Rendering.Dialect dialect) => dialect is PostgresDialect
            ? Actual
            : throw new InvalidQueryException($"{dialect.Name} has no arrays, jsonb, ranges or text search types.");
    }
}
