using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Generator.Diagnostics;

/// <summary>Diagnostics travel through the pipeline as values, and become Roslyn's only when they are reported.</summary>
internal static class RoslynDiagnostics
{
    public static void Report(this SourceProductionContext context, SchemaDiagnostic diagnostic) =>
        context.ReportDiagnostic(ToRoslyn(diagnostic));

    public static Diagnostic ToRoslyn(SchemaDiagnostic diagnostic) =>
        Diagnostic.Create(Describe(diagnostic.Rule), ToRoslyn(diagnostic.Location), diagnostic.Message);

    public static DiagnosticDescriptor Describe(SchemaRule rule) => new(
        rule.Id, rule.Title, "{0}", "Tablewright", SeverityOf(rule), isEnabledByDefault: true);

    public static SourceLocation ToSourceLocation(this Location location)
    {
        var lines = location.GetLineSpan();
        var (start, end) = (lines.StartLinePosition, lines.EndLinePosition);
        var span = location.SourceSpan;
        return new(lines.Path, span.Start, span.Length, new(start.Line + 1, start.Character + 1), new(end.Line + 1, end.Character + 1));
    }

    private static DiagnosticSeverity SeverityOf(SchemaRule rule) =>
        rule.IsError ? DiagnosticSeverity.Error : rule.IsSuggestion ? DiagnosticSeverity.Info : DiagnosticSeverity.Warning;

    private static Location ToRoslyn(SourceLocation location) => location.Path is null
        ? Location.None
        : Location.Create(location.Path, new(location.Offset, location.Length), new(ToRoslyn(location.Start), ToRoslyn(location.End)));

    private static LinePosition ToRoslyn(SourcePosition position) => new(position.Line - 1, position.Column - 1);
}
