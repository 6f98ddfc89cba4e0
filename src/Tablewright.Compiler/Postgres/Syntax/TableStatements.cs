using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Postgres.Syntax;

/// <summary>What every CREATE of a relation starts with.</summary>
internal sealed record NewRelation(ObjectName Name, bool IsTemporary, bool IfNotExists)
{
    public bool DropsOnCommit { get; init; }
}

internal sealed record CreateTable(NewRelation Table, IReadOnlyList<TableElement> Elements) : Statement
{
    public IReadOnlyList<ObjectName> Inherits { get; init; } = [];

    public ObjectName? PartitionOf { get; init; }

    public ObjectName? OfType { get; init; }

    public bool IsPartitioned { get; init; }
}

/// <summary>CREATE VIEW, CREATE MATERIALIZED VIEW, CREATE TABLE AS or SELECT INTO.</summary>
internal sealed record CreateFromQuery(ObjectKind Target, NewRelation Relation, IReadOnlyList<Name> Columns, Query Query) : Statement
{
    public bool OrReplace { get; init; }
}

/// <summary>An element of an index: a plain column if its value is a reference to one.</summary>
internal sealed record CreateIndex(Name? Name, ObjectName Table, IReadOnlyList<Expression> Elements) : Statement
{
    public bool IsUnique { get; init; }

    public bool IfNotExists { get; init; }

    public IReadOnlyList<Name> Included { get; init; } = [];

    public Expression? Where { get; init; }
}

internal sealed record CreateSequence(NewRelation Sequence, ObjectName? OwnedBy) : Statement;

/// <summary>ALTER SEQUENCE ... OWNED BY, where a name of one part is NONE.</summary>
internal sealed record OwnSequence(ObjectName Sequence, bool IfExists, ObjectName OwnedBy) : Statement;

internal abstract record TableElement;

/// <summary>A column. It has no type where it only adds options to one that a partition or typed table has.</summary>
internal sealed record ColumnDefinition(Name Name, TypeName? Type) : TableElement
{
    public Expression? Default { get; init; }

    public Expression? Computation { get; init; }

    /// <summary>It has the constraint NULL, which only rules out NOT NULL.</summary>
    public bool IsDeclaredNull { get; init; }

    public Identity? Identity { get; init; }

    public IReadOnlyList<ConstraintDefinition> Constraints { get; init; } = [];
}

internal sealed record Identity(Generation Generation, ObjectName? Sequence);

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
    All = 63,
}

internal sealed record LikeClause(ObjectName Source, LikeOptions Options) : TableElement;

internal enum ConstraintKind
{
    NotNull,
    Check,
    PrimaryKey,
    Unique,
    Exclusion,
    ForeignKey,
}

internal sealed record ConstraintDefinition(ConstraintKind Kind, Name? Name, IReadOnlyList<Name> Columns) : TableElement
{
    public Span Span { get; init; }

    /// <summary>The condition of a check, or the elements of an exclusion.</summary>
    public IReadOnlyList<Expression> Expressions { get; init; } = [];

    public IReadOnlyList<Name> Included { get; init; } = [];

    public Name? UsingIndex { get; init; }

    public ObjectName? Target { get; init; }

    public IReadOnlyList<Name> TargetColumns { get; init; } = [];

    public bool NoInherit { get; init; }

    public bool NotValid { get; init; }

    /// <summary>The keywords that set it apart from another key on the same columns, such as DEFERRABLE.</summary>
    public string Options { get; init; } = "";
}

/// <summary>ALTER TABLE, and the ALTER of a view, foreign table or composite type, which share its actions.</summary>
internal sealed record AlterTable(ObjectName Name, bool IfExists, bool Only, IReadOnlyList<TableAction> Actions) : Statement;

internal abstract record TableAction;

internal sealed record AddColumn(ColumnDefinition Column, bool IfNotExists) : TableAction;

internal sealed record DropColumn(Name Column, bool IfExists, bool Cascade) : TableAction;

internal sealed record RenameColumn(Name Column, Name NewName) : TableAction;

internal abstract record ColumnAction(Name Column) : TableAction;

internal sealed record SetColumnType(Name Column, TypeName Type) : ColumnAction(Column);

/// <summary>SET DEFAULT, or DROP DEFAULT without a value.</summary>
internal sealed record SetDefault(Name Column, Expression? Value) : ColumnAction(Column);

internal sealed record DropNotNull(Name Column) : ColumnAction(Column);

/// <summary>SET EXPRESSION, or DROP EXPRESSION without a value.</summary>
internal sealed record SetComputation(Name Column, Expression? Value) : ColumnAction(Column);

/// <summary>ADD GENERATED or SET GENERATED, or DROP IDENTITY without an identity.</summary>
internal sealed record SetIdentity(Name Column, Identity? Identity) : ColumnAction(Column)
{
    public bool IsNew { get; init; }
}

internal sealed record AddConstraint(ConstraintDefinition Constraint) : TableAction;

internal sealed record DropConstraint(Name Name, bool IfExists, bool Cascade) : TableAction;

internal sealed record RenameConstraint(Name Name, Name NewName) : TableAction;

/// <summary>ALTER CONSTRAINT ... INHERIT or NO INHERIT, which only a NOT NULL takes.</summary>
internal sealed record SetInheritance(Name Constraint, bool Inherits) : TableAction;

internal sealed record ValidateConstraint(Name Name) : TableAction;

/// <summary>INHERIT and OF, or NO INHERIT. NOT OF has no parent.</summary>
internal sealed record SetParent(ObjectName? Parent, bool Inherits) : TableAction;

internal sealed record SetPartition(ObjectName Partition, bool Attaches) : TableAction;
