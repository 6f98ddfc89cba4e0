using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>What every CREATE starts with.</summary>
internal sealed record NewObject(ObjectName Name, bool IsTemporary = false, bool IfNotExists = false)
{
    public bool OrReplace { get; init; }

    public bool DropsOnCommit { get; init; }
}

internal sealed record CreateTable(NewObject Table, IReadOnlyList<TableElement> Elements) : Statement
{
    public IReadOnlyList<Option> Options { get; init; } = [];

    public IReadOnlyList<ObjectName> Inherits { get; init; } = [];

    public ObjectName? PartitionOf { get; init; }

    /// <summary>The rows of its parent that it holds: <c>FOR VALUES ...</c> or <c>DEFAULT</c>.</summary>
    public Span? PartitionBounds { get; init; }

    public PartitionKey? PartitionKey { get; init; }

    public ObjectName? OfType { get; init; }

    /// <summary>The query that gives it further columns, where a table can have both those and its own.</summary>
    public Query? Query { get; init; }

    /// <summary>The module of a virtual table in lower case, and where it stands with its arguments.</summary>
    public (string Name, Span Span)? Module { get; init; }
}

/// <summary>What follows PARTITION BY, and the values in it.</summary>
internal sealed record PartitionKey(Span Span, IReadOnlyList<Expression> Values);

/// <summary>CREATE VIEW, CREATE MATERIALIZED VIEW, CREATE TABLE AS or SELECT INTO.</summary>
internal sealed record CreateFromQuery(ObjectKind Target, NewObject Relation, IReadOnlyList<Name> Columns, Query Query) : Statement
{
    public IReadOnlyList<Option> Options { get; init; } = [];
}

/// <summary>CREATE INDEX. Its kind is <see cref="ConstraintKind.Unique"/> or <see cref="ConstraintKind.Index"/>.</summary>
internal sealed record CreateIndex(ObjectName Table, ConstraintDefinition Index) : Statement
{
    public bool IfNotExists { get; init; }

    /// <summary>It is not for the table's partitions.</summary>
    public bool Only { get; init; }

    public bool IsTemporary { get; init; }
}

internal abstract record TableElement
{
    /// <summary>The constraints that it declares: those of a column, or itself.</summary>
    public IReadOnlyList<ConstraintDefinition> Declared =>
        this switch { ColumnDefinition column => column.Constraints, ConstraintDefinition constraint => [constraint], _ => [] };
}

/// <summary>A column. It has no type in SQLite if it likes, or where it only adds options to one that its table inherits.</summary>
internal sealed record ColumnDefinition(Name Name, TypeName? Type) : TableElement
{
    public Expression? Default { get; init; }

    public Expression? Computation { get; init; }

    /// <summary>It has the constraint NULL, which only rules out NOT NULL.</summary>
    public bool IsDeclaredNull { get; init; }

    /// <summary>An identity, or AUTO_INCREMENT.</summary>
    public Identity? Identity { get; init; }

    /// <summary>The SQL of the name of its collation.</summary>
    public string? Collation { get; init; }

    public string? Comment { get; init; }

    /// <summary>A star leaves it out.</summary>
    public bool IsHidden { get; init; }

    public IReadOnlyList<ConstraintDefinition> Constraints { get; init; } = [];

    public IReadOnlyList<Option> Options { get; init; } = [];

    public ConstraintDefinition? NotNull => Constraints.FirstOrDefault(constraint => constraint.Kind == ConstraintKind.NotNull);

    public ColumnDefinition With(ConstraintDefinition constraint) =>
        this with { Constraints = [.. Constraints, constraint with { IsInline = true }] };

    public ColumnDefinition With(Option option) => this with { Options = Options.Apply(option) };
}

internal sealed record Identity(Generation Generation, ObjectName? Sequence = null)
{
    /// <summary>The options of its sequence.</summary>
    public IReadOnlyList<Option> Options { get; init; } = [];
}

[Flags]
internal enum LikeOptions
{
    None = 0,
    Comments = 1,
    Constraints = 2,
    Defaults = 4,
    Generated = 8,
    Identity = 16,
    Indexes = 32,
    Storage = 64,
    Compression = 128,
    All = 255,
}

internal sealed record LikeClause(ObjectName Source, LikeOptions Options) : TableElement;

/// <summary>In the order in which PostgreSQL makes those of a new table.</summary>
internal enum ConstraintKind
{
    NotNull,
    Check,
    PrimaryKey,
    Unique,
    Exclusion,
    ForeignKey,

    /// <summary>An index that is not unique.</summary>
    Index,
}

/// <summary>A part of a key or index.</summary>
/// <param name="Value">A column or an expression.</param>
/// <param name="Suffix">The SQL after it: a prefix length, a collation, an operator class, a direction.</param>
internal sealed record KeyElement(Expression Value, string Suffix = "")
{
    /// <summary>The operator class that the suffix names, without its schema.</summary>
    public string? OperatorClass { get; init; }

    public Name? Column => Value is ColumnReference { Name.Parts: [var name] } ? name : null;

    public static KeyElement Of(Name column) => new(new ColumnReference(new(column)) { Span = column.Span });
}

/// <summary>A constraint or an index.</summary>
internal sealed record ConstraintDefinition(ConstraintKind Kind, Name? Name, IReadOnlyList<KeyElement> Elements) : TableElement
{
    public Span Span { get; init; }

    /// <summary>It stands in the definition of a column.</summary>
    public bool IsInline { get; init; }

    /// <summary>What a check requires, or which rows an index or exclusion covers.</summary>
    public Expression? Condition { get; init; }

    public IReadOnlyList<Name> Included { get; init; } = [];

    public Name? UsingIndex { get; init; }

    public ObjectName? Target { get; init; }

    public IReadOnlyList<Name> TargetColumns { get; init; } = [];

    /// <summary>The columns of <c>ON DELETE SET NULL (...)</c>.</summary>
    public IReadOnlyList<Name> ClearedColumns { get; init; } = [];

    public bool NoInherit { get; init; }

    public bool NotValid { get; init; }

    /// <summary>The actions of a foreign key, the method of an index, and the like.</summary>
    public IReadOnlyList<Option> Options { get; init; } = [];

    /// <summary>The elements that are plain columns.</summary>
    public IReadOnlyList<Name> Columns =>
        Elements is [{ Column: { } only }] ? [only] : [.. Elements.Select(element => element.Column).NotNull()];

    public static ConstraintDefinition On(ConstraintKind kind, Name? name, params IEnumerable<Name> columns) =>
        new(kind, name, [.. columns.Select(KeyElement.Of)]);

    public ConstraintDefinition With(params IReadOnlyList<Option> options) =>
        options.Count == 0 ? this : this with { Options = Options.Apply(options) };
}
