namespace Tablewright.Judge.Model;

/// <summary>A query or a write.</summary>
internal abstract class Statement
{
    /// <summary>Seeds the order in which the clauses are added. With 0 it is SQL's.</summary>
    public int ClauseOrder { get; set; }
}

internal sealed class Selection : Statement
{
    public Term[] Items { get; set; } = [];

    public Join[] From { get; set; } = [];

    public Term[] Where { get; set; } = [];

    /// <summary>It makes groups: by its keys, or else one of all rows.</summary>
    public bool IsGrouped { get; set; }

    public Term[] GroupBy { get; set; } = [];

    public Term[] Rollup { get; set; } = [];

    public Term[] Having { get; set; } = [];

    public bool IsDistinct { get; set; }

    public Term[] DistinctOn { get; set; } = [];

    public Order[] OrderBy { get; set; } = [];

    public Constant? Limit { get; set; }

    public Constant? Offset { get; set; }

    public Shape[] Shapes => [.. Items.Select(item => item.Shape)];
}

/// <summary>A source, and the method of the API that adds it.</summary>
internal sealed record Join(string Method, Source Source, Term? On = null, bool IsOnKey = false)
{
    public bool KeepsLeft => Method is "LeftJoin" or "FullJoin" or "LeftJoinLateral";

    public bool KeepsRight => Method is "RightJoin" or "FullJoin";

    public bool IsLateral => Method is "JoinLateral" or "LeftJoinLateral";
}
