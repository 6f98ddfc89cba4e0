using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Store;

/// <summary>
/// An object that no type depends on. It goes along with whatever it needs and never stands in the way of a DROP, since dynamic SQL
/// may have removed it unseen.
/// </summary>
/// <param name="Owner">The id of the table or domain that it belongs to, or 0 if there is none that the files make.</param>
internal abstract record DetailObject(int Owner) : DbObject
{
    protected virtual IEnumerable<StoredSql?> Texts => [Definition];

    public sealed override IEnumerable<int> Owners => [Owner];

    protected sealed override IEnumerable<Dependency> OwnDependencies =>
        Texts.SelectMany(text => text?.Uses ?? []).Append(new(Owner)).Select(use => use with { IsAutomatic = true });
}

/// <summary>A trigger, whose definition is all that follows its name.</summary>
internal sealed record TriggerObject(int Owner, CreateTrigger Syntax) : DetailObject(Owner)
{
    /// <summary>A constraint trigger is a constraint too, which is renamed apart from it.</summary>
    public string? ConstraintName { get; init; }

    public override string Noun => "trigger";
}

/// <summary>A policy of row-level security. Its definition is the name of its table.</summary>
internal sealed record PolicyObject(int Owner) : DetailObject(Owner)
{
    /// <summary>The rows that may be seen.</summary>
    public StoredSql? Using { get; init; }

    /// <summary>The rows that may be written.</summary>
    public StoredSql? Check { get; init; }

    public override string Noun => "policy";

    protected override IEnumerable<StoredSql?> Texts => [Using, Check];
}

/// <summary>A check of a domain, whose definition is its condition.</summary>
internal sealed record DomainCheckObject(int Owner) : DetailObject(Owner)
{
    public override string Noun => "constraint";
}

/// <summary>One CREATE or ALTER of an object that is known only by kind and name. Its definition is the whole statement.</summary>
internal sealed record OpaqueObject(int Owner, string Kind) : DetailObject(Owner)
{
    public override string Noun => Kind;
}
