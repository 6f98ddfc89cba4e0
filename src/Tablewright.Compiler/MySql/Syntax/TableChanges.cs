using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Syntax;

/// <summary>An element of CREATE TABLE or an action of ALTER TABLE.</summary>
internal abstract record TableChange
{
    /// <summary>It has IF EXISTS or IF NOT EXISTS.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>A new column or, with <see cref="Replaces"/>, the whole new definition of an old one.</summary>
internal sealed record ColumnDefinition(Name Name, ColumnType Type) : TableChange
{
    public Name? Replaces { get; init; }

    public bool NotNull { get; init; }

    public bool IsAutoIncrement { get; init; }

    public bool IsInvisible { get; init; }

    public Span? Default { get; init; }

    public Span? Computation { get; init; }

    public string? Comment { get; init; }

    public bool IsFirst { get; init; }

    public Name? After { get; init; }

    public IReadOnlyList<KeyDefinition> Keys { get; init; } = [];
}

internal enum KeyKind
{
    Primary,
    Unique,
    Index,
    Foreign,
    Check,
}

/// <summary>A key, index or check. Its columns leave out the parts that are expressions.</summary>
internal sealed record KeyDefinition(KeyKind Kind, Name? Name, IReadOnlyList<Name> Columns, Span Span) : TableChange
{
    public bool HasExpression { get; init; }

    public ObjectName? Target { get; init; }

    public IReadOnlyList<Name> TargetColumns { get; init; } = [];
}

internal sealed record DropColumn(Name Name) : TableChange;

/// <summary>Drops a key of one of the kinds.</summary>
internal sealed record DropKey(Name Name, IReadOnlyList<KeyKind> Kinds) : TableChange;

internal sealed record RenameColumn(Name Name, Name NewName) : TableChange;

internal sealed record RenameKey(Name Name, Name NewName) : TableChange;

internal sealed record RenameTable(ObjectName NewName) : TableChange;

internal sealed record SetDefault(Name Column, Span? Default) : TableChange;

internal sealed record SetVisibility(Name Column, bool IsInvisible) : TableChange;

/// <summary>The table's <c>engine</c>, <c>charset</c> or <c>comment</c>.</summary>
internal sealed record SetOption(string Name, string Value) : TableChange;

internal sealed record ConvertText(string CharacterSet) : TableChange;
