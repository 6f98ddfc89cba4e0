using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Analyzers.Facts;
using Tablewright.Compiler;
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
        return isExact && renaming.IsSafe && CSharpText.Escape(renaming.Replacement, WrittenSql.OpeningOf(text)) is { } written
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

    public static Diagnostic Create(RenamedInSql rename, Location place, ImmutableDictionary<string, string?> properties) =>
        Diagnostic.Create(
        Rules.Renamed, place, properties, rename.Column is null ? rename.Former : $"{rename.Table}.{rename.Former}", rename.Present,
            rename.File);
}
