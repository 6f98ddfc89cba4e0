using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Tablewright.Generator.Tests;

// What tests ask of a build.
internal sealed partial record Build
{
    /// <summary>The generator's errors and warnings, as the compiler prints them.</summary>
    public List<string> Reports => Print(Run.Diagnostics.Where(diagnostic => diagnostic.Severity > DiagnosticSeverity.Info));

    /// <summary>Asserts that the C# compiler has no error or warning. The test's own code need not be documented.</summary>
    public Build Compiles()
    {
        Assert.Null(Run.Exception);
        var emitted = Compilation.Emit(Stream.Null, xmlDocumentationStream: Stream.Null);
        var faults = Print(emitted.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning
            && !(diagnostic.Id == "CS1591" && diagnostic.Location.SourceTree?.FilePath == "/app/Code.cs")));
        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20)));
        return this;
    }

    /// <summary>Asserts that neither the generator nor the C# compiler has anything to say.</summary>
    public Build IsClean()
    {
        Assert.True(Reports.Count == 0, string.Join('\n', Reports));
        return Compiles();
    }

    public bool Has(string type) => Compilation.GetTypeByMetadataName(type) is not null;

    public INamedTypeSymbol Type(string name) =>
        Compilation.GetTypeByMetadataName("Shop.Db." + name) ?? throw new KeyNotFoundException($"{name} was not generated.");

    /// <summary>The names of the public properties and fields that a generated type declares.</summary>
    public List<string> Members(string type) =>
    [
        .. Type(type).GetMembers()
            .Where(member => member is IPropertySymbol or IFieldSymbol && member.DeclaredAccessibility == Accessibility.Public)
            .Select(member => member.Name),
    ];

    /// <summary>A property of a generated type, as C# would declare it: <c>required int?</c>.</summary>
    public string TypeOf(string type, string property)
    {
        var symbol = (IPropertySymbol)Type(type).GetMembers(property).Single();
        return (symbol.IsRequired ? "required " : "") + symbol.Type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
    }

    private static List<string> Print(IEnumerable<Diagnostic> diagnostics) =>
        [.. diagnostics.Select(diagnostic => CSharpDiagnosticFormatter.Instance.Format(diagnostic, CultureInfo.InvariantCulture))];
}
