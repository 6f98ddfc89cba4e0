namespace Tablewright.Compiler.Project;

/// <summary>What can be told of Liquibase's preconditions without a database.</summary>
internal static class Preconditions
{
    public const string NotEvaluated = "This changeset is applied although its precondition may not hold. Write that as a guard in SQL.";

    /// <summary>Null where more than the engine decides.</summary>
    public static bool? IsMet(DocumentNode condition, string engine)
    {
        var parts = condition.Children.Where(child => !child.Name.StartsWith("on", StringComparison.Ordinal))
            .Select(child => IsMet(child, engine)).ToList();
        var any = parts.Aggregate((bool?)false, (either, part) => either | part);
        return condition.Name switch
        {
            "dbms" => Engines.IsListed(condition["type"], engine),
            "preConditions" or "and" => parts.Aggregate((bool?)true, (both, part) => both & part),
            "or" => any,
            "not" => !any,
            _ => null,
        };
    }

    /// <summary>Most preconditions ask that something is not there yet, which holds on a new database.</summary>
    public static bool AsksForSomething(DocumentNode condition) => condition.Name switch
    {
        "not" => false,
        "sqlCheck" => condition["expectedResult"] is not ("0" or "f" or "false"),
        _ => condition.Name.EndsWith("Exists", StringComparison.Ordinal) || condition.Children.Exists(AsksForSomething),
    };
}
