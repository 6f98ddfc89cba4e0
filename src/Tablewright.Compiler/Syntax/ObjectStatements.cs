using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

internal enum ObjectKind
{
    Table,
    View,
    MaterializedView,
    Sequence,
    Index,
    Column,
    Constraint,
    Type,

    /// <summary>A function or, where one name cannot be both, a procedure.</summary>
    Routine,

    /// <summary>A procedure, where its name may be a function's too.</summary>
    Procedure,
    Operator,
    Trigger,
    Policy,
    Schema,
    Extension,
}

/// <summary>An existing object. A routine or an operator may come with the types of its arguments.</summary>
internal sealed record ObjectReference(ObjectKind Kind, ObjectName Name, IReadOnlyList<TypeName>? Arguments = null)
{
    /// <summary>The table of a trigger, policy or constraint, where its name is unique only there.</summary>
    public ObjectName? Table { get; init; }

    public bool IsDetail => Kind is ObjectKind.Trigger or ObjectKind.Policy or ObjectKind.Constraint;
}

internal sealed record DropObjects(IReadOnlyList<ObjectReference> Objects, bool IfExists, bool Cascade = false) : Statement
{
    /// <summary>It says TEMPORARY, and so spares a permanent table of the name.</summary>
    public bool OnlyTemporary { get; init; }

    public override bool IsDetail => Objects[0].IsDetail;
}

internal sealed record RenameObject(ObjectReference Object, bool IfExists, Name NewName) : Statement
{
    public override bool IsDetail => Object.IsDetail;
}

internal sealed record MoveObject(ObjectReference Object, bool IfExists, Name Schema) : Statement;

internal sealed record CommentOn(ObjectReference Object, string? Text) : Statement
{
    /// <summary>Only the comments on what gets C# are of consequence.</summary>
    public override bool IsDetail =>
        Object.IsDetail || Object.Kind is ObjectKind.Index or ObjectKind.Operator or ObjectKind.Schema or ObjectKind.Extension;
}

/// <summary>The ALTER of a routine, sequence or index that only changes its options.</summary>
internal sealed record SetObjectOptions(ObjectReference Object, IReadOnlyList<Option> Options) : Statement
{
    public override bool IsDetail => true;
}

internal sealed record CreateSequence(NewObject Sequence, IReadOnlyList<Option> Options, ObjectName? OwnedBy = null) : Statement;

internal sealed record ParameterDefinition(ParameterMode Mode, Name? Name, TypeName Type, Expression? Default = null)
{
    /// <summary>It is a column of <c>RETURNS TABLE</c>.</summary>
    public bool IsResultColumn { get; init; }
}

/// <summary>The code of a routine, which matters only if a migration calls it.</summary>
internal sealed record RoutineBody(string Language, SourceText Source, Span Span)
{
    /// <summary>What it does to the schema, where the code is not in quotes and so is parsed with its routine.</summary>
    public Statement? Parsed { get; init; }
}

internal sealed record CreateRoutine(RoutineKind Kind, NewObject Routine, IReadOnlyList<ParameterDefinition> Parameters) : Statement
{
    /// <summary>The declared result. For an aggregate, the type of its state.</summary>
    public TypeName? Returns { get; init; }

    public bool ReturnsSet { get; init; }

    public IReadOnlyList<Option> Options { get; init; } = [];

    public RoutineBody? Body { get; init; }

    /// <summary>Where its body stands, with any AS and quotes. For an aggregate, all that follows its name.</summary>
    public Span Definition { get; init; }

    /// <summary>The statements of a body without quotes, whose needs the engine keeps track of.</summary>
    public IReadOnlyList<Query> Queries { get; init; } = [];

    /// <summary>The function that takes each row into an aggregate's state.</summary>
    public ObjectName? StepFunction { get; init; }

    /// <summary>The function that gives an aggregate its result.</summary>
    public ObjectName? FinalFunction { get; init; }
}

/// <param name="Trigger">Its name.</param>
/// <param name="Table">Its table or view.</param>
/// <param name="Definition">All that follows its name.</param>
internal sealed record CreateTrigger(NewObject Trigger, ObjectName Table, Span Definition) : Statement
{
    /// <summary>The columns of <c>UPDATE OF</c>.</summary>
    public IReadOnlyList<Name> Columns { get; init; } = [];

    public Expression? Condition { get; init; }

    public ObjectName? Function { get; init; }

    /// <summary>The statements that it runs, where a rename reaches into them.</summary>
    public IReadOnlyList<Query> Body { get; init; } = [];

    public IReadOnlyList<Option> Options { get; init; } = [];

    public TriggerOrder? Order { get; init; }

    public override bool IsDetail => true;
}

/// <summary>FOLLOWS or PRECEDES.</summary>
internal sealed record TriggerOrder(Name Other, bool Precedes, Span Span);

internal enum Verb
{
    Create,
    Alter,
    Drop,
}

/// <summary>A statement about a kind of object that is known only by name, such as a collation, a rule or an event.</summary>
/// <param name="Verb">What it does.</param>
/// <param name="Kind">The words for the kind, in lower case.</param>
/// <param name="Objects">The object, or those that it drops.</param>
internal sealed record OpaqueStatement(Verb Verb, string Kind, IReadOnlyList<NewObject> Objects) : Statement
{
    /// <summary>The table that the object belongs to.</summary>
    public ObjectName? Table { get; init; }

    public Name? NewName { get; init; }

    /// <summary>Its verb with the clauses after it that are not kept, if it may have such.</summary>
    public Span? Preamble { get; init; }

    public override bool IsDetail => true;
}
