using Tablewright.Compiler.Model;

namespace Tablewright.Compiler.Store;

/// <summary>A column of a relation. The binder uses negative numbers for relations that exist only within a query.</summary>
internal readonly record struct ColumnId(int Relation, int Number);

/// <summary>
/// When a value is never null: as long as certain columns are never null. It stays a condition because a later migration
/// may drop the NOT NULL that a view relied on.
/// </summary>
internal sealed class Nullness
{
    private Nullness(IReadOnlyList<ColumnId>? conditions) => Conditions = conditions;

    public static Nullness Never { get; } = new([]);

    public static Nullness Maybe { get; } = new(null);

    /// <summary>The columns that must not be null, or null if the value may be null whatever they are.</summary>
    public IReadOnlyList<ColumnId>? Conditions { get; }

    public static Nullness Of(ColumnId column) => new([column]);

    public static Nullness NeverIf(bool condition) => condition ? Never : Maybe;

    /// <summary>The nullness of a value that is null only if one of these is.</summary>
    public static Nullness Strict(IEnumerable<Nullness> operands) => operands.Aggregate(Never, (all, next) => all.And(next));

    /// <summary>The nullness of a value that is null only if all of these are. It relies on the one that looks safest.</summary>
    public static Nullness Coalesce(IEnumerable<Nullness> operands, Func<ColumnId, bool> isNotNull) =>
        operands.Where(operand => operand.Conditions is not null)
            .OrderBy(operand => operand.Conditions!.Count(column => column.Relation > 0 && !isNotNull(column)))
            .ThenBy(operand => operand.Conditions!.Count)
            .FirstOrDefault() ?? Maybe;

    public Nullness And(Nullness other) =>
        Conditions is null || other.Conditions is [] ? this
        : other.Conditions is null || Conditions is [] ? other
        : new([.. Conditions.Union(other.Conditions)]);

    /// <summary>Replaces the conditions on one relation's columns.</summary>
    public Nullness Resolve(int relation, Func<int, Nullness> replace) =>
        Conditions?.Any(column => column.Relation == relation) == true
            ? Strict(Conditions.Where(column => column.Relation == relation).Select(column => replace(column.Number)))
                .And(new([.. Conditions.Where(column => column.Relation != relation)]))
            : this;

    public bool IsNeverNull(Func<ColumnId, bool> isNotNull) => Conditions?.All(isNotNull) == true;
}
