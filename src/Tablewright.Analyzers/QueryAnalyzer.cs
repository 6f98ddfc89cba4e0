using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Analyzers.Checks;
using Tablewright.Analyzers.Facts;

namespace Tablewright.Analyzers;

/// <summary>Finds mistakes in queries. It passes over each body once, and hands what belongs to the library to the checks.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class QueryAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = Rules.OfQueries;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (!start.Compilation.ReferencedAssemblyNames.Any(assembly => assembly.Name == "Tablewright"))
            {
                return;
            }

            var tables = new ConcurrentDictionary<INamedTypeSymbol, TableFacts?>(SymbolEqualityComparer.Default);
            Func<ITypeSymbol?, TableFacts?> factsOf = type =>
                type is INamedTypeSymbol { BaseType.Name: "Table" } table ? tables.GetOrAdd(table, TableFacts.Of) : null;
            start.RegisterOperationBlockAction(blocks =>
            {
                var body = new Body(blocks, factsOf);
                foreach (var block in blocks.OperationBlocks)
                {
                    foreach (var operation in block.Descendants())
                    {
                        Check(body, operation);
                    }
                }
            });
        });
    }

    private static void Check(Body body, IOperation operation)
    {
        switch (operation)
        {
            case IInvocationOperation { TargetMethod.Name: "Equals" } equals:
                CSharpCheck.CheckEquals(body, equals);
                break;
            case IInvocationOperation call when call.TargetMethod.IsLibrary():
                CheckCall(body, call);
                break;
            case IBinaryOperation { OperatorKind: >= BinaryOperatorKind.Equals and <= BinaryOperatorKind.GreaterThan } comparison
                when comparison.OperatorMethod.IsLibrary() && comparison.Type.IsLibrary():
                ComparisonCheck.Check(body, comparison);
                break;
            case IUnaryOperation { OperatorKind: UnaryOperatorKind.True } test:
                CSharpCheck.CheckTest(body, test.Operand.WithoutConversions());
                break;
            case IConversionOperation { Type.SpecialType: SpecialType.System_Boolean } test:
                CSharpCheck.CheckTest(body, test.Operand);
                break;
            case IConversionOperation { Type.Name: "Query" or "Command" } finished when finished.Type.IsLibrary():
                ScopeCheck.Check(body, finished.Operand);
                break;
            case ISimpleAssignmentOperation { Parent: IObjectOrCollectionInitializerOperation } assignment:
                WriteCheck.CheckInitializer(body, assignment);
                break;
            case IMethodReferenceOperation { Method.Name: "UnsafeRaw" } reference when reference.Method.IsLibrary():
                CSharpCheck.CheckUnsafeRaw(body, reference);
                break;
            case IInvalidOperation invalid:
                WriteCheck.CheckInvalid(body, invalid);
                CSharpCheck.CheckInvalid(body, invalid);
                break;
        }
    }

    private static void CheckCall(Body body, IInvocationOperation call)
    {
        DialectCheck.Check(body, call);
        if (call.Parent is IExpressionStatementOperation { IsImplicit: false })
        {
            CSharpCheck.CheckDiscarded(body, call);
        }

        var name = call.TargetMethod.Name;
        if ((call.Sends() || name == "ToSql") && call.Instance is { } statement && statement.Type.IsStatement())
        {
            ScopeCheck.Check(body, statement, isRead: name != "ExistsAsync");
        }

        switch (name)
        {
            case "From" or "Using" or "Join" or "LeftJoin" or "RightJoin" or "FullJoin" or "CrossJoin"
                or "JoinLateral" or "LeftJoinLateral":
                JoinCheck.CheckSource(body, call);
                break;
            case "OnKey":
                JoinCheck.CheckOnKey(body, call);
                break;
            case "Where" or "WhereIf" or "On":
                GroupingCheck.CheckFilter(body, call);
                ComparisonCheck.CheckFilter(body, call);
                break;
            case "NotIn":
                ComparisonCheck.CheckNotIn(body, call);
                break;
            case "Set" or "SetDefault" or "Columns":
                WriteCheck.CheckTargets(body, call);
                break;
            case "UnsafeRaw":
                CSharpCheck.CheckUnsafeRaw(body, call);
                break;
            case "TransactAsync":
                ExecutionCheck.CheckTransaction(body, call);
                break;
            case "ToListAsync" or "SingleAsync" or "SingleOrDefaultAsync" or "FirstAsync" or "FirstOrDefaultAsync" or "StreamAsync"
                or "CountAsync" or "ExistsAsync" or "FindAsync" when call.Instance?.Type.LibraryName() != "ReturningQuery":
                ExecutionCheck.CheckRepeated(body, call);
                break;
        }
    }
}
