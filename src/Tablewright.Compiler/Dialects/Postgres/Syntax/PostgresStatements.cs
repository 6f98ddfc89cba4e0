using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// The statements and actions that only PostgreSQL has.
internal sealed record CreateSchema(Name Name, bool IfNotExists, IReadOnlyList<Statement> Elements) : Statement;

internal sealed record CreateExtension(Name Name, bool IfNotExists, Name? Schema) : Statement;

internal sealed record CreateEnum(ObjectName Name, IReadOnlyList<Name> Labels) : Statement;

internal sealed record AddEnumLabel(ObjectName Type, Name Label, bool IfNotExists, Name? Neighbour, bool IsBefore) : Statement;

internal sealed record RenameEnumLabel(ObjectName Type, Name Label, Name NewLabel) : Statement;

internal sealed record CreateComposite(ObjectName Name, IReadOnlyList<ColumnDefinition> Fields) : Statement;

internal sealed record CreateRange(ObjectName Name, TypeName Subtype, ObjectName? Multirange, Span Definition) : Statement;

/// <summary>A base type or, without a definition, the shell that stands in for a type until it has one.</summary>
internal sealed record CreateBaseType(ObjectName Name, Span? Definition) : Statement;

internal sealed record CreateDomain(ColumnDefinition Definition, ObjectName Name) : Statement;

/// <summary>ALTER DOMAIN. Its actions are those of a table, with the name of the domain for that of a column.</summary>
internal sealed record AlterDomain(ObjectName Name, TableAction Action) : Statement
{
    public override bool IsDetail =>
        Action is AddConstraint { Constraint.Kind: ConstraintKind.Check } or RenameConstraint or ValidateConstraint;
}

internal sealed record CreateOperator(ObjectName Name, IReadOnlyList<TypeName> Operands, ObjectName Function, Span Definition) : Statement;

/// <summary>CREATE CAST, or DROP CAST without a definition.</summary>
internal sealed record SetCast(TypeName Source, TypeName Target, Span? Definition, bool IsImplicit) : Statement
{
    public override bool IsDetail => Definition is not null && !IsImplicit;
}

/// <summary>ALTER SEQUENCE with OWNED BY, where a name of one part is NONE.</summary>
internal sealed record OwnSequence(ObjectName Sequence, bool IfExists, ObjectName OwnedBy, IReadOnlyList<Option> Options) : Statement;

/// <summary>CREATE POLICY, or an ALTER POLICY, which leaves alone what it does not give.</summary>
internal sealed record SetPolicy(Name Name, ObjectName Table, bool IsNew, IReadOnlyList<Option> Options) : Statement
{
    public Expression? Using { get; init; }

    public Expression? Check { get; init; }

    public override bool IsDetail => true;
}

/// <summary>ALTER INDEX ... ATTACH PARTITION.</summary>
internal sealed record AttachIndex(ObjectName Parent, ObjectName Index) : Statement
{
    public override bool IsDetail => true;
}

internal enum SettingScope
{
    Transaction,
    Session,
    Database,
}

/// <summary>Sets the search path, or resets it without schemas.</summary>
internal sealed record SetSearchPath(IReadOnlyList<string>? Schemas, SettingScope Scope) : Statement;

/// <summary>Drops the temporary relations and, if it is whole, resets the settings too.</summary>
internal sealed record DiscardSession(bool IsWhole) : Statement;

internal sealed record DoBlock(SourceText Source, Block Body) : Statement;

/// <summary>A SELECT or CALL, which matters only if it calls a routine that changes the schema.</summary>
internal sealed record RunQuery(Query Query) : Statement;

/// <summary>ALTER CONSTRAINT ... INHERIT or NO INHERIT, which only a NOT NULL takes.</summary>
internal sealed record SetInheritance(Name Constraint, bool Inherits) : TableAction;

internal sealed record ValidateConstraint(Name Name) : TableAction;

/// <summary>INHERIT and OF, or NO INHERIT. NOT OF has no parent.</summary>
internal sealed record SetParent(ObjectName? Parent, bool Inherits) : TableAction;

/// <summary>ATTACH PARTITION, or DETACH PARTITION without bounds.</summary>
internal sealed record SetPartition(ObjectName Partition, Span? Bounds) : TableAction;

internal sealed record SetIdentityOptions(Name Column, IReadOnlyList<Option> Options) : DetailAction;

/// <summary>Gives an option to one index of the table, or to none, and takes it from the others.</summary>
internal sealed record MarkIndex(Name? Index, Option Mark) : DetailAction;

/// <summary>ENABLE or DISABLE of one trigger, or of all.</summary>
internal sealed record SetTriggerState(Name? Trigger, Option State) : DetailAction;
