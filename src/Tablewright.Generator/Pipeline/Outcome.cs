using Microsoft.CodeAnalysis;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;

namespace Tablewright.Generator.Pipeline;

/// <summary>What a step made, or null if it could not, and what it has to report.</summary>
internal sealed record Outcome<T>(T? Value, EquatableArray<SchemaDiagnostic> Diagnostics = default)
    where T : class;

internal static class Outcome
{
    public static Outcome<T> Failure<T>(SchemaRule rule, string message, SourceLocation location)
        where T : class => new(null, new SchemaDiagnostic[] { new(rule, message, location) }.ToEquatableArray());

    /// <summary>Gives diagnostics an output of their own, so that one that comes, goes or moves leaves the code cached.</summary>
    public static IncrementalValuesProvider<T> Report<T>(
        this IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<Outcome<T>> outcomes)
        where T : class
    {
        context.RegisterSourceOutput(outcomes.SelectMany((outcome, _) => outcome.Diagnostics), (output, found) => output.Report(found));
        return outcomes.Where(outcome => outcome.Value is not null).Select((outcome, _) => outcome.Value!);
    }

    /// <summary>Turns an exception into an error. Left to Roslyn it would be a mere warning, with all generated code gone.</summary>
    public static Outcome<T> Guard<T>(string activity, SourceLocation location, Func<Outcome<T>> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            var details = string.Join(" ", exception.ToString().Split('\n').Take(6).Select(line => line.Trim()));
            var message = $"Tablewright failed while {activity}. This is a bug in Tablewright; please report it. {details}";
            return Failure<T>(GeneratorRules.Crash, message, location);
        }
    }
}
