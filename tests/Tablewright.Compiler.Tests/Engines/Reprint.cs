namespace Tablewright.Compiler.Tests.Engines;

/// <summary>
/// Judges all that a compilation holds: its DDL is run on an empty database, and the engine has to say the same of that one as of the
/// one that ran the files.
/// </summary>
internal static class Reprint
{
    public static List<string> Differences(Engine original, SchemaCompilation compilation)
    {
        using var copy = Engine.Open(compilation.Catalog.Dialect);
        if (original.IsLenient)
        {
            copy.BeLenient();
        }

        var statements = compilation.ToDdl();
        foreach (var statement in statements)
        {
            if (copy.TryRun(statement) is { } rejection)
            {
                return [$"The engine rejects the printed statement: {rejection}\n{statement}"];
            }
        }

        // With their numbers, so that a missing twin is a difference too.
        static IEnumerable<string> Read(Engine engine) =>
            engine.ReadFacts().Concat(engine.ReadDefinitions()).CountBy(line => line).Select(line => $"{line.Value} x {line.Key}");

        var again = Compile(compilation.Catalog.Dialect, string.Join(";\n", statements));
        return
        [
            .. Facts.Differences(Read(original), Read(copy)),
            .. again.Diagnostics.Where(found => found.Rule.IsError).Select(found => $"The printed DDL does not compile: {found}"),
        ];
    }

    public static void AssertSame(Engine original, SchemaCompilation compilation, string context)
    {
        var differences = Differences(original, compilation);
        Assert.True(differences.Count == 0, $"{string.Join('\n', differences)}\nin the printed DDL after {context}");
    }
}
