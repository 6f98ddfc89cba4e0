namespace Tablewright.Judge.Model;

internal abstract class Write(TableSource target) : Statement
{
    public TableSource Target => target;

    public Term[] Returning { get; set; } = [];
}

/// <summary>An insert of records, of one row of expressions, or of the rows of a query.</summary>
internal sealed class Insert(TableSource target) : Write(target)
{
    /// <summary>Each record has the values of the columns that it sets.</summary>
    public List<Dictionary<int, object?>> Records { get; set; } = [];

    public Assignment[] Set { get; set; } = [];

    public int[] Columns { get; set; } = [];

    public Selection? Query { get; set; }

    public Conflict? Conflict { get; set; }
}

/// <summary>Without a key it is about any, and without assignments it does nothing.</summary>
internal sealed record Conflict(UniqueKey? Key, ExcludedRow Excluded, Assignment[] Set, Term[] Where);

/// <summary>An update, or without assignments a delete.</summary>
internal sealed class Change(TableSource target) : Write(target)
{
    public Assignment[] Set { get; set; } = [];

    public Source? Other { get; set; }

    public Term[] Where { get; set; } = [];
}

/// <summary>Without a value it sets the default.</summary>
internal sealed record Assignment(int Column, Term? Value);
