using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Check.Calls;
using Tablewright.Check.Project;
using Tablewright.Generator.Diagnostics;

namespace Tablewright.Check;

/// <summary>Checks the SQL that a project gives to Dapper, ADO.NET and EF Core against its schema files.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class StringAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => StringRules.All;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            var project = new CheckedProject(start.Compilation, start.Options);
            var tally = new Tally();
            start.RegisterOperationAction(
                each => Check(each, project, tally), OperationKind.Invocation, OperationKind.ObjectCreation,
                    OperationKind.SimpleAssignment);
            start.RegisterCompilationEndAction(end => Conclude(end, project, tally));
        });
    }

    private static void Check(OperationAnalysisContext context, CheckedProject project, Tally tally)
    {
        if (SqlCalls.Find(context.Operation) is not { } call)
        {
            return;
        }

        var verdict = new CallCheck(project, call, context.CancellationToken).Run();
        tally.Add(verdict, call.Site.Syntax.GetLocation());
        foreach (var finding in verdict.Findings)
        {
            context.ReportDiagnostic(finding.Diagnostic);
        }

        if (project.ListsUnchecked && verdict.Gap is { } gap)
        {
            var message = $"This SQL is {(verdict.IsBound ? "checked only in part" : "not checked")}: {gap}.";
            context.ReportDiagnostic(Diagnostic.Create(StringRules.NotChecked, call.Text.Syntax.GetLocation(), message));
        }
    }

    private static void Conclude(CompilationAnalysisContext context, CheckedProject project, Tally tally)
    {
        foreach (var error in project.Schemas.Errors)
        {
            context.ReportDiagnostic(RoslynDiagnostics.ToRoslyn(error));
        }

        if (tally.First is not { } first)
        {
            return;
        }

        if (project.Schemas.Problem is { } problem)
        {
            context.ReportDiagnostic(Diagnostic.Create(StringRules.NoSchema, first, problem));
        }

        if (project.ListsUnchecked)
        {
            context.ReportDiagnostic(Diagnostic.Create(StringRules.Counts, Location.None, tally.ToString()));
        }
    }
}
