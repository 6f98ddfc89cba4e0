using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>ALTER TABLE, and the ALTER of a view, foreign table or composite type, which share its actions.</summary>
internal sealed record AlterTable(ObjectName Name, IReadOnlyList<TableAction> Actions) : Statement
{
    public bool IfExists { get; init; }

    public bool Only { get; init; }

    public override bool IsDetail => Actions.Count > 0 && Actions.All(action => action is DetailAction);
}

internal abstract record TableAction
{
    /// <summary>It has IF EXISTS or IF NOT EXISTS.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>A new column or, with <see cref="Replaces"/>, the whole new definition of an old one.</summary>
internal sealed record AddColumn(ColumnDefinition Column) : TableAction
{
    public Name? Replaces { get; init; }

    public bool IsFirst { get; init; }

    public Name? After { get; init; }
}

internal sealed record DropColumn(Name Column, bool Cascade = false) : TableAction;

internal sealed record RenameColumn(Name Column, Name NewName) : TableAction;

internal sealed record SetColumnType(Name Column, TypeName Type, string? Collation, Expression? Using = null) : TableAction;

/// <summary>SET DEFAULT, or DROP DEFAULT without a value.</summary>
internal sealed record SetDefault(Name Column, Expression? Value) : TableAction;

internal sealed record DropNotNull(Name Column) : TableAction;

/// <summary>SET EXPRESSION, or DROP EXPRESSION without a value.</summary>
internal sealed record SetComputation(Name Column, Expression? Value) : TableAction;

/// <summary>ADD GENERATED or SET GENERATED, or DROP IDENTITY without an identity.</summary>
internal sealed record SetIdentity(Name Column, Identity? Identity) : TableAction
{
    public bool IsNew { get; init; }
}

internal sealed record AddConstraint(ConstraintDefinition Constraint) : TableAction;

internal sealed record DropConstraint(Name Name, bool Cascade = false) : TableAction
{
    /// <summary>The kinds that it may be, in the order in which they are tried, where the statement says.</summary>
    public IReadOnlyList<ConstraintKind> Kinds { get; init; } = [];
}

internal sealed record RenameConstraint(Name Name, Name NewName) : TableAction;

internal sealed record RenameTable(ObjectName NewName) : TableAction;

/// <summary>An action that changes nothing that a type depends on. See <see cref="Statement.IsDetail"/>.</summary>
internal abstract record DetailAction : TableAction;

internal sealed record SetTableOptions(IReadOnlyList<Option> Options) : DetailAction;

internal sealed record SetColumnOptions(Name Column, IReadOnlyList<Option> Options) : DetailAction;

internal sealed record SetConstraintOptions(Name Constraint, IReadOnlyList<Option> Options) : DetailAction;
