using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Ordering;

/// <summary>The sets of names that differ from each other.</summary>
internal enum NameSpace
{
    /// <summary>Tables, views, sequences and types.</summary>
    Relation,
    Routine,
    Schema,

    /// <summary>Only ever defined, for the message that one comes later.</summary>
    Column,

    /// <summary>Any other object, whose name starts with its kind.</summary>
    Other,
}

/// <summary>A name in lower case.</summary>
internal readonly record struct ObjectKey(NameSpace Space, string? Schema, string Name);

internal enum Strength
{
    /// <summary>That of a foreign key which the engine checks only for rows.</summary>
    None,

    /// <summary>It is better met, but the engine may not insist.</summary>
    Wish,

    /// <summary>It is reason enough to move whole files, but not to cut one.</summary>
    Likely,

    /// <summary>That of a foreign key, which can be added later.</summary>
    Key,
    Must,
}

/// <summary>That a statement comes after what defines a name.</summary>
internal sealed record Need(ObjectKey Name, Strength Strength)
{
    /// <summary>The first column that a foreign key names in its target, or else the word "primary".</summary>
    public string? Column { get; init; }

    /// <summary>The foreign key, where it stands in CREATE TABLE.</summary>
    public InlineKey? Key { get; init; }
}

/// <param name="Cut">What to take out of the table for it to be gone.</param>
/// <param name="Name">Its CONSTRAINT clause, which may be empty.</param>
/// <param name="Column">The column in whose definition it stands, if it does.</param>
/// <param name="Rest">What follows its name.</param>
internal sealed record InlineKey(Span Cut, Span Name, Span? Column, Span Rest);

internal enum Role
{
    /// <summary>It makes something, or says more about it, as an index or a grant does.</summary>
    Declares,

    /// <summary>It adds to its subject what others may need: a column, a key, a label.</summary>
    Completes,

    /// <summary>It drops or renames, and so means something else in another place.</summary>
    Removes,

    /// <summary>It works on rows, or runs code.</summary>
    Runs,

    /// <summary>It changes how the rest of its file is read.</summary>
    Sets,

    /// <summary>BEGIN, COMMIT or DELIMITER, which a file that is put together anew does without.</summary>
    FramesStatements,

    /// <summary>It ties its file to the order that it has, as ROLLBACK does.</summary>
    Pins,
}

/// <summary>What a statement makes and needs, as far as its words tell.</summary>
/// <param name="Extent">Its text from the end of the statement before, without its semicolon.</param>
/// <param name="Start">Its first word.</param>
internal sealed record Outline(Span Extent, Span Start)
{
    public Role Role { get; set; }

    /// <summary>The name of what it makes or works on, and where that stands.</summary>
    public (ObjectKey Name, Span Span)? Subject { get; set; }

    public bool IsOptional { get; set; }

    /// <summary>It grants on all objects that there are by then.</summary>
    public bool ConcernsAll { get; set; }

    public bool InsertsRows { get; set; }

    /// <summary>The foreign keys of the rows that it inserts are checked.</summary>
    public bool ChecksRows { get; set; }

    /// <summary>It is a view with groups, which may rely on a primary key.</summary>
    public bool Groups { get; set; }

    /// <summary>The columns of the primary and unique keys that it makes, and the word "primary" if it makes that one.</summary>
    public HashSet<string>? KeyColumns { get; set; }

    public List<ObjectKey> Defines { get; } = [];

    public List<Need> Needs { get; } = [];
}

/// <summary>What an engine requires to exist when an object is made.</summary>
/// <param name="ChecksKeys">The target of a foreign key.</param>
/// <param name="ChecksViews">What a view reads.</param>
/// <param name="ChecksCode">What a routine's signature and a body of plain SQL name, and the function of a trigger.</param>
internal sealed record NeedRules(bool ChecksKeys, bool ChecksViews, bool ChecksCode)
{
    /// <summary>Whether the engine has a type or function of a name by itself.</summary>
    public Func<string, bool> IsBuiltIn { get; init; } = _ => false;

    /// <summary>The types and functions of an extension.</summary>
    public Func<string, IEnumerable<ObjectKey>> NamesOfExtension { get; init; } = _ => [];
}
