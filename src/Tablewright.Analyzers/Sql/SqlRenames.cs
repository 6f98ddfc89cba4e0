using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Analyzers.Facts;
using Tablewright.Compiler;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Analyzers.Sql;

/// <summary>Says where checked SQL has a name that a migration has changed, and what its fix is to write.</summary>
internal static class SqlRenames
{
    /// <summary>The property with the text that replaces exactly the reported span.</summary>
    public const string Replacement = "Sql";

    /// <summary>The property with the path of the query file that the fix changes.</summary>
    public const string File = "File";

    /// <summary>The property with the edits to that file: each its start, its length and its new text, with NULs between them.</summary>
    public const string FileEdits = "FileEdits";

    public static Diagnostic InString(SqlRenaming renaming, WrittenSql sql)
    {
        var place = sql.Locate(renaming.Span, out var isExact);
        var text = place.SourceTree!.GetRoot().FindToken(place.SourceSpan.Start).Parent!;
        var properties = ImmutableDictionary<string, string?>.Empty;
        return isExact && CSharpText.Escape(renaming.Replacement, WrittenSql.OpeningOf(text)) is { } written
            ? Create(renaming.Rename, place, properties.Add(Replacement, written))
            : Create(renaming.Rename, place, properties);
    }

    public static void CheckAttribute(OperationAnalysisContext context, ProjectSql project, IObjectCreationOperation attribute)
    {
        var wanted = attribute.Initializer?.Initializers.OfType<ISimpleAssignmentOperation>().FirstOrDefault()?.Value.ConstantValue.Value;
        if (attribute.Arguments is not [{ Value: var text }] || project.Choose(wanted as string) is not { Renames.Count: > 0 } schema)
        {
            return;
        }

        var sql = new WrittenSql();
        for (var pending = new Stack<IOperation>([text]); pending.Count > 0;)
        {
            var next = pending.Pop();
            if (next is IBinaryOperation sum)
            {
                pending.Push(sum.RightOperand);
                pending.Push(sum.LeftOperand);
            }
            else
            {
                sql.Add(next.ConstantValue.Value as string ?? "", next.Syntax, isText: next is ILiteralOperation);
            }
        }

        // The members of a table's record are renamed with its columns.
        var row = ((context.ContainingSymbol as IMethodSymbol)?.ReturnType as INamedTypeSymbol)?.TypeArguments.FirstOrDefault();
        var renamings = new SqlRenamer(schema, sql.Text, context.CancellationToken).Find(keepsResultNames: TableFacts.ClassOf(row) is null);
        renamings.ForEach(renaming => context.ReportDiagnostic(InString(renaming, sql)));
    }

    /// <summary>
    /// A query with an error has no method. Where code calls one, this says why, and gives the fix a place in C#, which is the only kind
    /// that <c>dotnet format</c> looks at.
    /// </summary>
    public static void CheckCall(SyntaxNodeAnalysisContext context, ProjectSql project)
    {
        if (context.Node is not MemberAccessExpressionSyntax access
            || access.Expression.GetLastToken().ValueText != "Queries"
            || context.SemanticModel.GetSymbolInfo(access.Expression, context.CancellationToken).Symbol is not INamedTypeSymbol queries
            || !queries.GetMembers(access.Name.Identifier.ValueText).IsEmpty
            || (project.Choose(queries.ContainingNamespace.ToDisplayString()) ?? project.Choose(null)) is not { Renames.Count: > 0 } schema)
        {
            return;
        }

        static bool AreAlike(string one, string other) =>
            one.Replace("_", "").Equals(other.Replace("_", ""), StringComparison.OrdinalIgnoreCase);

        foreach (var file in context.Options.AdditionalFiles.Where(each => each.Path.EndsWith(".sql", StringComparison.OrdinalIgnoreCase)))
        {
            var source = new SourceText(new SqlFile(file.Path, file.GetText(context.CancellationToken)?.ToString() ?? ""));
            var all = QueryFile.HasQueries(source.Text) ? QueryFile.Split(source).Queries : default;
            List<SqlRenaming> Find(NamedQuery query) => new SqlRenamer(schema, source[query.Span], context.CancellationToken).Find(true);

            if (all.FirstOrDefault(query => AreAlike(query.Name, access.Name.Identifier.ValueText)) is { } called
                && Find(called) is [var first, ..])
            {
                // The whole file is fixed, since no code may call its other queries.
                var edits =
                    all.SelectMany(Find, (query, each) => $"{query.Span.Start + each.Span.Start} {each.Span.Length} {each.Replacement}");
                var properties = ImmutableDictionary<string, string?>.Empty.Add(File, file.Path).Add(FileEdits, string.Join("\0", edits));
                context.ReportDiagnostic(Create(first.Rename, access.Name.GetLocation(), properties));
                return;
            }
        }
    }

    public static Diagnostic Create(RenamedInSql rename, Location place, ImmutableDictionary<string, string?> properties) =>
        Diagnostic.Create(
        Rules.Renamed, place, properties, rename.Column is null ? rename.Former : $"{rename.Table}.{rename.Former}", rename.Present,
            rename.File);
}
