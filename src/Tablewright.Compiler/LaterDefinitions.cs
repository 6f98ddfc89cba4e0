using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>Says so where a name is missing only because it is defined later.</summary>
/// <param name="files">The files in the order in which they ran.</param>
internal sealed class LaterDefinitions(IReadOnlyList<ParsedFile> files)
{
    private const string Suggestion = " Did you mean ";

    private List<(Outline Outline, SourceLocation At)> Statements => field ??=
        [.. files.SelectMany(file => file.Outlines, (file, outline) => (outline, file.Source.Locate(outline.Start)))];

    public SchemaDiagnostic Explain(SchemaDiagnostic diagnostic)
    {
        if (diagnostic.MissingName is null || FindLater(diagnostic, Ascii.ToLower(diagnostic.MissingName)) is not { } later)
        {
            return diagnostic;
        }

        var problem = diagnostic.Message.Split([Suggestion], StringSplitOptions.None)[0];
        var remedy = later.Path == diagnostic.Location.Path
            ? "Move that statement up"
            : "Give that file an earlier place, or move the statement";
        return diagnostic with { Message = $"{problem} It is defined later, in {later}. {remedy}." };
    }

    private SourceLocation? FindLater(SchemaDiagnostic diagnostic, string name)
    {
        var (place, isColumn) = (diagnostic.Location, diagnostic.Rule == SchemaRules.UnknownColumn);
        var before = Statements.Select((statement, index) => (statement.At, Index: index))
            .Where(statement => statement.At.Path == place.Path && statement.At.Offset <= place.Offset);
        var own = before.OrderBy(statement => statement.At.Offset).Select(statement => statement.Index).DefaultIfEmpty(-1).Last();
        bool Defines(Outline outline) => outline.Defines.Exists(defined => (defined.Space == NameSpace.Column) == isColumn
            && (defined.Space == NameSpace.Other ? defined.Name.Split(' ')[1] : defined.Name) == name
            && (!isColumn || Statements[own].Outline.Needs.Exists(need => need.Name.Name == outline.Subject?.Name.Name)));

        // What was there and has gone is another fault.
        var first = own < 0 ? -1 : Statements.FindIndex(statement => Defines(statement.Outline));
        return first > own ? Statements[first].At : null;
    }
}
