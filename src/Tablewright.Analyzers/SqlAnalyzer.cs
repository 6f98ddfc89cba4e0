using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Analyzers.Sql;

namespace Tablewright.Analyzers;

/// <summary>Checks the SQL of <c>Statement</c> and <c>Fragment</c> against the schema, and follows renames into all SQL.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SqlAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [Rules.Renamed, SqlRules.DoesNotFit, SqlRules.TooFewColumns, SqlRules.Swapped, SqlRules.Unreadable, SqlRules.Doubtful];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.ReferencedAssemblyNames.Any(assembly => assembly.Name == "Tablewright"))
            {
                var project = new ProjectSql(start.Compilation);
                start.RegisterOperationAction(each => Check(each, project), OperationKind.Invocation, OperationKind.Attribute);
                var files = new QueryFileRenames(project, start.Options);
                start.RegisterSyntaxNodeAction(files.CheckCall, SyntaxKind.SimpleMemberAccessExpression);
                start.RegisterSemanticModelAction(files.CheckUncalled);
            }
        });
    }

    private static void Check(OperationAnalysisContext context, ProjectSql project)
    {
        if (context.Operation is IInvocationOperation call && (call.IsCall("Statement") || call.IsCall("Fragment")))
        {
            PlainSqlCheck.Check(context, project, call);
        }
        else if (context.Operation is IAttributeOperation { Operation: IObjectCreationOperation attribute }
            && attribute.Type.LibraryName() == "GeneratedSqlAttribute")
        {
            SqlRenames.CheckAttribute(context, project, attribute);
        }
    }
}
