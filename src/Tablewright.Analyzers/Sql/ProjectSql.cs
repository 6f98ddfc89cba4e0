using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Analyzers.Facts;
using Tablewright.Compiler;

namespace Tablewright.Analyzers.Sql;

/// <summary>What a whole project says about its SQL: which schemas it sees, and where SQL may rightly differ from them.</summary>
internal sealed class ProjectSql(Compilation compilation)
{
    private static readonly Regex Definition = new(
        @"\b(ALTER|CREATE)\s+(\w+\s+){0,3}?(TABLE|VIEW)\s+(IF\s+(NOT\s+)?EXISTS\s+)?(ONLY\s+)?(?<name>[^\s(]+)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private static readonly Regex GeneratedHeader = new("<auto-?generated", RegexOptions.CultureInvariant);

    // An editor makes a new compilation at each keystroke, and replaying a large schema takes longer than that.
    private static Tuple<List<string>, List<SchemaSource>>? s_last;

    private readonly Lazy<List<SchemaSource>> _schemas = new(() => ReadSchemas(compilation));
    private readonly Lazy<HashSet<SyntaxNode>> _steps = new(() => FindSteps(compilation));
    private readonly Lazy<List<string>> _texts = new(() => [.. OwnTrees(compilation).Select(tree => tree.GetText().ToString())]);

    public List<SchemaSource> Schemas => _schemas.Value;

    /// <summary>The files of the project that no tool has written.</summary>
    public IEnumerable<SyntaxTree> WrittenTrees =>
        OwnTrees(compilation).Where(tree => !GeneratedHeader.IsMatch(tree.GetRoot().GetLeadingTrivia().ToString()));

    /// <summary>Whether the project reads tables that are named only at run time.</summary>
    public bool HasUnknownTables => _texts.Value.Exists(text => text.Contains("TableNamed"));

    /// <summary>The schema of that namespace, or else the only one.</summary>
    public SchemaSource? Choose(string? @namespace) =>
        Schemas.FindAll(schema => (@namespace ?? schema.Namespace) == schema.Namespace) is [var only] ? only : null;

    /// <summary>The same, but the project's own schemas come before those that it references, as they do for a query file.</summary>
    public SchemaSource? ChooseOwnFirst(string? @namespace) => Choose(@namespace)
        ?? (@namespace is null && SchemaSource.Read([.. Descriptions.TextsOn(compilation.Assembly)]).ToList() is [var own]
            ? Choose(own.Namespace)
            : null);

    /// <summary>A step of a migration runs on an earlier schema than the one that is known.</summary>
    public bool IsInStep(SyntaxNode node) => node.AncestorsAndSelf().Any(_steps.Value.Contains);

    /// <summary>Whether the project's own code makes or changes a table of that name, which may then have any columns.</summary>
    public bool Defines(string table) => _texts.Value.Exists(text => Definition.Matches(text).Cast<Match>().Any(match =>
        Regex.Replace(match.Groups["name"].Value.Split('.')[^1], @"[\W_]", "")
            .Equals(Regex.Replace(table, @"[\W_]", ""), StringComparison.OrdinalIgnoreCase)));

    private static IEnumerable<SyntaxTree> OwnTrees(Compilation compilation) =>
        compilation.SyntaxTrees.Where(tree => !tree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal));

    private static List<SchemaSource> ReadSchemas(Compilation compilation)
    {
        var referenced = compilation.SourceModule.ReferencedAssemblySymbols
            .Where(assembly => assembly.Modules.Any(module => module.ReferencedAssemblies.Any(other => other.Name == "Tablewright")));
        var texts = referenced.Prepend(compilation.Assembly).SelectMany(Descriptions.TextsOn).ToList();
        return (s_last is { } last && last.Item1.SequenceEqual(texts) ? last : s_last = new(texts, [.. SchemaSource.Read(texts)])).Item2;
    }

    /// <summary>The code that makes steps, and the members that it names, directly or not.</summary>
    private static HashSet<SyntaxNode> FindSteps(Compilation compilation)
    {
        var nodes = OwnTrees(compilation).SelectMany(tree => tree.GetRoot().DescendantNodes()).ToList();
        var declarations = nodes.Select(node => (Node: node, Name: DeclaredName(node))).Where(each => each.Name is not null)
            .ToLookup(each => each.Name, each => each.Node);
        var pending = new Stack<SyntaxNode>(nodes.OfType<IdentifierNameSyntax>().Select(StepAround).OfType<SyntaxNode>());
        HashSet<SyntaxNode> found = [];
        while (pending.Count > 0)
        {
            if (pending.Pop() is var next && found.Add(next))
            {
                foreach (var name in next.DescendantNodes().OfType<SimpleNameSyntax>())
                {
                    declarations[name.Identifier.ValueText].ToList().ForEach(pending.Push);
                }
            }
        }

        return found;
    }

    private static string? DeclaredName(SyntaxNode node) => node switch
    {
        MethodDeclarationSyntax method => method.Identifier.ValueText,
        LocalFunctionStatementSyntax function => function.Identifier.ValueText,
        PropertyDeclarationSyntax property => property.Identifier.ValueText,
        VariableDeclaratorSyntax variable => variable.Identifier.ValueText,
        _ => null,
    };

    private static SyntaxNode? StepAround(IdentifierNameSyntax name) => name.Identifier.ValueText switch
    {
        "Steps" => name.Parent as AssignmentExpressionSyntax,
        "MigrationStep" => name.Ancestors().FirstOrDefault(node =>
            node is ObjectCreationExpressionSyntax or ArrayCreationExpressionSyntax
                or VariableDeclarationSyntax or MemberDeclarationSyntax),
        _ => null,
    };
}
