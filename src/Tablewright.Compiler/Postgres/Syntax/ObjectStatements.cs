using Tablewright.Compiler.Model;
using Tablewright.Compiler.Postgres.Procedural;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Postgres.Syntax;

internal enum ObjectKind
{
    Table,
    View,
    MaterializedView,
    Sequence,
    Index,
    Column,
    Type,
    Routine,
    Operator,
    Schema,
    Extension,
}

/// <summary>An existing object. A routine or an operator may come with the types of its arguments.</summary>
internal sealed record ObjectReference(ObjectKind Kind, ObjectName Name, IReadOnlyList<TypeName>? Arguments = null);

internal sealed record DropObjects(IReadOnlyList<ObjectReference> Objects, bool IfExists, bool Cascade) : Statement;

internal sealed record RenameObject(ObjectReference Object, bool IfExists, Name NewName) : Statement;

internal sealed record MoveObject(ObjectReference Object, bool IfExists, Name Schema) : Statement;

internal sealed record CommentOn(ObjectReference Object, string? Text) : Statement;

internal sealed record CreateSchema(Name Name, bool IfNotExists, IReadOnlyList<Statement> Elements) : Statement;

internal sealed record CreateExtension(Name Name, bool IfNotExists, Name? Schema) : Statement;

internal sealed record CreateEnum(ObjectName Name, IReadOnlyList<Name> Labels) : Statement;

internal sealed record AddEnumLabel(ObjectName Type, Name Label, bool IfNotExists, Name? Neighbour, bool IsBefore) : Statement;

internal sealed record RenameEnumLabel(ObjectName Type, Name Label, Name NewLabel) : Statement;

internal sealed record CreateComposite(ObjectName Name, IReadOnlyList<ColumnDefinition> Fields) : Statement;

internal sealed record CreateRange(ObjectName Name, TypeName Subtype, ObjectName? Multirange) : Statement;

/// <summary>A base type, or the shell that stands in for a type until it is defined.</summary>
internal sealed record CreateBaseType(ObjectName Name, bool IsShell) : Statement;

internal sealed record CreateDomain(ColumnDefinition Definition, ObjectName Name) : Statement;

/// <summary>Sets what is not null among its values.</summary>
internal sealed record AlterDomain(ObjectName Name) : Statement
{
    public bool? NotNull { get; init; }

    public bool? HasDefault { get; init; }

    public Name? Constraint { get; init; }
}

internal sealed record ParameterDefinition(ParameterMode Mode, Name? Name, TypeName Type, Expression? Default = null);

/// <summary>The text of a routine's body, which is parsed only if a migration calls it.</summary>
internal sealed record RoutineBody(string Language, SourceText Source, Span Span);

internal sealed record CreateRoutine(RoutineKind Kind, ObjectName Name, IReadOnlyList<ParameterDefinition> Parameters) : Statement
{
    public bool OrReplace { get; init; }

    /// <summary>The declared result. For an aggregate, the type of its state.</summary>
    public TypeName? Returns { get; init; }

    public bool ReturnsSet { get; init; }

    public bool IsVolatile { get; init; }

    public RoutineBody? Body { get; init; }

    /// <summary>The queries of a body without quotes, whose needs the engine keeps track of.</summary>
    public IReadOnlyList<Query> Queries { get; init; } = [];

    /// <summary>The function that takes each row into an aggregate's state.</summary>
    public ObjectName? StepFunction { get; init; }

    /// <summary>The function that gives an aggregate its result.</summary>
    public ObjectName? FinalFunction { get; init; }
}

internal sealed record SetVolatility(ObjectReference Routine, bool IsVolatile) : Statement;

internal sealed record CreateOperator(ObjectName Name, IReadOnlyList<TypeName> Operands, ObjectName Function) : Statement;

internal sealed record SetImplicitCast(TypeName Source, TypeName Target, bool Exists) : Statement;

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
