using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Diagnostics;

/// <summary>Abandons the statement being parsed or replayed. It never leaves the compiler: it becomes a diagnostic.</summary>
internal sealed class SchemaException(SchemaRule rule, string message, Span span) : Exception(message)
{
    public SchemaRule Rule { get; } = rule;

    public Span Span { get; } = span;

    /// <summary>The engine's name for the error (<c>duplicate_object</c>), by which procedural code can catch it.</summary>
    public string? Condition { get; init; }

    /// <summary>The name that was not found, for errors that an earlier fault may have caused.</summary>
    public string? MissingName { get; init; }

    /// <summary>Set once the error leaves the text that <see cref="Span"/> refers to.</summary>
    public SourceLocation? Location { get; set; }

    public static SchemaException NotFound(SchemaRule rule, string problem, Name name, IEnumerable<string> known, string condition) =>
        new(rule, $"{problem}.{Suggestions.For(name.Text, known)}", name.Span) { MissingName = name.Text, Condition = condition };

    public static SchemaException NoColumn(string problem, Name name, IEnumerable<string> known) =>
        NotFound(SchemaRules.UnknownColumn, problem, name, known, "undefined_column");

    public static SchemaException Duplicate(string noun, Name name, SourceLocation first, string condition = "duplicate_object") =>
        new(SchemaRules.Duplicate, $"The {noun} '{name}' already exists{(first.Path is null ? "" : $": see {first}")}.", name.Span)
        {
            Condition = condition,
        };

    public static SchemaException Rejected(string message, Span span, string? condition = null) =>
        new(SchemaRules.Rejected, message, span) { Condition = condition };

    public SchemaDiagnostic ToDiagnostic(SourceText source) =>
        new(Rule, Message, Location ?? source.Locate(Span)) { MissingName = MissingName };
}
