using Tablewright.Analyzers.Facts;

namespace Tablewright.CodeFixes;

/// <summary>A use of a column that its table no longer has, with no migration to say what became of it.</summary>
internal sealed record LostColumn(IdentifierNameSyntax Name, INamespaceOrTypeSymbol Owner, TableFacts Table)
{
    /// <summary>How many of the most alike columns are compiled in its place, and how many are then offered.</summary>
    private const int MostTried = 12, MostOffered = 3;

    private const double Alike = 0.3;

    public static LostColumn? At(Diagnostic diagnostic, SemanticModel model)
    {
        var node = model.SyntaxTree.GetRoot().FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);
        return ((node as MemberBindingExpressionSyntax)?.Name ?? node) is IdentifierNameSyntax name
            && !(name.Parent is MemberAccessExpressionSyntax { Parent: InvocationExpressionSyntax })
            && MemberName.OwnerSyntax(name) is { } syntax && MemberName.OwnerAt(syntax, model) is INamedTypeSymbol owner
            && TableFacts.Of(TableFacts.ClassOf(owner) ?? owner) is { } table && table.Member(name.Identifier.ValueText) is null
            ? new(name, owner, table)
            : null;
    }

    /// <summary>The same for the uses of a column in its table, its record and its insert record.</summary>
    public string KeyOf(string successor) => $"{Table.Type}.{Name.Identifier.ValueText} {successor}";

    public bool CanBecome(string successor) => Owner.GetMembers(successor).Length > 0;

    /// <summary>
    /// The likeliest successors. First come those with which the statement compiles, then those that are spelled alike, and then
    /// those that no code uses yet, as is so of a column that has just got its name.
    /// </summary>
    public async Task<List<string>> FindSuccessorsAsync(Document document, CancellationToken cancellationToken)
    {
        var inUse = new HashSet<string>();
        foreach (var other in document.Project.Documents)
        {
            var root = await other.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false);
            inUse.UnionWith(root!.DescendantNodes().OfType<IdentifierNameSyntax>().Select(name => name.Identifier.ValueText));
        }

        var candidates = Table.Columns.Select(column => column.Member).Where(CanBecome)
            .OrderByDescending(member => Likeness(member) >= Alike).ThenBy(inUse.Contains).ThenByDescending(Likeness).Take(MostTried);
        List<(string Member, int Errors)> tried = [];
        foreach (var member in candidates)
        {
            tried.Add((member, await CountErrorsAsync(document, member, cancellationToken).ConfigureAwait(false)));
        }

        return [.. tried.Where(each => each.Errors == tried.Min(best => best.Errors)).Take(MostOffered).Select(each => each.Member)];
    }

    /// <summary>The share of their pairs of letters that a name has in common with the lost one.</summary>
    private double Likeness(string member)
    {
        static IEnumerable<(char, char)> Pairs(string name) =>
            $"^{name.ToUpperInvariant()}".Zip($"{name.ToUpperInvariant()}$", (x, y) => (x, y));

        var (lost, other) = (Pairs(Name.Identifier.ValueText).ToList(), Pairs(member).ToList());
        return (double)lost.Intersect(other).Count() / lost.Union(other).Count();
    }

    private async Task<int> CountErrorsAsync(Document document, string successor, CancellationToken cancellationToken)
    {
        var around = Name.Ancestors().First(node => node is StatementSyntax or MemberDeclarationSyntax or CompilationUnitSyntax);
        var edited = await Edits.ApplyAsync(document, [[new(Name.Span, successor)]], cancellationToken).ConfigureAwait(false);
        var model = await edited.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false);
        var span = new TextSpan(around.SpanStart, around.Span.Length + successor.Length - Name.Span.Length);
        return model!.GetDiagnostics(span, cancellationToken).Count(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
    }
}
