using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;

namespace Tablewright.Analyzers.Tests;

/// <summary>
/// Applies a fix one place at a time and with each scope of Fix All, and checks that the result is the expected text, compiles and has
/// no diagnostics left. The code before it marks each diagnostic, the compiler's errors too, as <c>{|TW3001:Title|}</c>.
/// </summary>
internal sealed class FixTest<TFix> : CSharpCodeFixTest<QueryAnalyzer, TFix, DefaultVerifier>
    where TFix : CodeFixProvider, new()
{
    public FixTest(Schema? schema = null)
    {
        // Those of the running process, so that nothing is downloaded.
        ReferenceAssemblies = new("net10.0");
        TestState.AdditionalReferences.AddRange([.. Schema.Empty.References, (schema ?? Schema.Postgres).Library]);
        TestBehaviors = TestBehaviors.SkipGeneratedCodeCheck | TestBehaviors.SkipSuppressionCheck;
        MarkupOptions = MarkupOptions.UseFirstDescriptor;
    }

    public Task RunAsync(string statements, string fixedStatements, bool leavesSome = false)
    {
        FixedState.MarkupHandling = leavesSome ? MarkupMode.Allow : null;
        (TestCode, FixedCode) = (Code.InMethod(statements), Code.InMethod(fixedStatements));
        return RunAsync();
    }

    protected override IEnumerable<DiagnosticAnalyzer> GetDiagnosticAnalyzers() => Code.Analyzers;

    protected override ParseOptions CreateParseOptions() => Schema.ParseOptions;

    protected override CompilationOptions CreateCompilationOptions() => Schema.Empty.Options;
}
