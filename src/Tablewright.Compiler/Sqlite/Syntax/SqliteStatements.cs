using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Sqlite.Syntax;

/// <summary>What every CREATE starts with.</summary>
internal sealed record NewObject(Name Name, bool IsTemporary, bool IfNotExists);

/// <param name="Name">Its name.</param>
/// <param name="Type">Its declared type, whose name is the words before any parenthesis.</param>
internal sealed record ColumnDefinition(Name Name, TypeName? Type)
{
    public bool NotNull { get; init; }

    public Span? Default { get; init; }

    public Span? Computation { get; init; }

    /// <summary>A column of a virtual table that a star leaves out.</summary>
    public bool IsHidden { get; init; }
}

internal enum KeyKind
{
    Primary,
    Unique,
    Foreign,
}

internal sealed record KeyDefinition(KeyKind Kind, Name? Name, IReadOnlyList<Name> Columns)
{
    /// <summary>A column's own PRIMARY KEY DESC, which by an old quirk does not alias the rowid.</summary>
    public bool IsDescending { get; init; }

    public bool IsAutoincrement { get; init; }

    public Name? Target { get; init; }

    public IReadOnlyList<Name> TargetColumns { get; init; } = [];
}

internal sealed record CreateTable(NewObject Table, IReadOnlyList<ColumnDefinition> Columns, IReadOnlyList<KeyDefinition> Keys) : Statement
{
    /// <summary>Those of its checks and computed columns.</summary>
    public IReadOnlyList<Expression> Expressions { get; init; } = [];

    public bool IsStrict { get; init; }

    public bool WithoutRowid { get; init; }

    /// <summary>The module of a virtual table, in lower case.</summary>
    public string? Module { get; init; }
}

/// <summary>CREATE VIEW, or CREATE TABLE AS.</summary>
internal sealed record CreateFromQuery(NewObject Relation, bool IsView, IReadOnlyList<Name> Columns, Query Query) : Statement;

/// <summary>An index. Its columns have null in the place of an expression.</summary>
internal sealed record CreateIndex(NewObject Index, ObjectName Table, bool IsUnique, IReadOnlyList<Name?> Columns, Span? Where) : Statement;

internal sealed record DropRelation(ObjectName Name, bool IsView, bool IfExists) : Statement;

internal sealed record DropIndex(Name Name, bool IfExists) : Statement;

internal abstract record AlterTable(ObjectName Table) : Statement;

internal sealed record RenameTable(ObjectName Table, Name NewName) : AlterTable(Table);

internal sealed record RenameColumn(ObjectName Table, Name Column, Name NewName) : AlterTable(Table);

internal sealed record AddColumn(ObjectName Table, ColumnDefinition Column, IReadOnlyList<KeyDefinition> Keys) : AlterTable(Table);

internal sealed record DropColumn(ObjectName Table, Name Column) : AlterTable(Table);

internal sealed record SetNotNull(ObjectName Table, Name Column, bool NotNull) : AlterTable(Table);

/// <summary>A pragma that is on or off.</summary>
internal sealed record SetPragma(string Name, bool IsOn) : Statement;

/// <summary>A statement that stands in a string.</summary>
internal sealed record EmbeddedStatement(SourceText Source, Statement Statement) : Statement;
