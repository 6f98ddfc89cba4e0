using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// Spelling out the stars of a checked statement, so that a column added later shifts nothing.
internal abstract partial class QueryBinder<TType>
{
    private void SpellOut(Star star, Source<TType>? source, List<BoundColumn<TType>> columns, Scope<TType> scope)
    {
        if (source is null && scope.Visible.Sources.Count == 0)
        {
            throw SchemaException.Rejected("'*' needs a FROM clause.", star.Span);
        }

        if (source?.IsOpen ?? scope.Visible.Sources.Any(own => own.IsOpen))
        {
            throw SchemaException.Rejected("The columns that this stands for are not known. Name them, and cast each.", star.Span);
        }

        if (star.IsEmbedded)
        {
            Facts.Embeds.Add(star.Span);
        }

        var qualifier = star.Table is null ? null : Facts.Source[star.Table.Last.Span];
        var spelled = columns.ConvertAll(column => SpellColumn(column, source?.Columns, qualifier, scope.Visible));
        if (spelled.Count > 0 && star.Span.Length > 0 && !spelled.Contains(null))
        {
            Facts.Stars[star.Span] = [.. spelled.NotNull()];
        }
        else if (star.IsEmbedded)
        {
            Facts.Stars[star.Span] = [$"{qualifier}.*"];
        }
    }

    /// <summary>The SQL of a column, or null if no name leads to it alone: it shares its name, or is named after an expression.</summary>
    private string? SpellColumn(
        BoundColumn<TType> column, IReadOnlyList<BoundColumn<TType>>? siblings, string? qualifier, Visible<TType> visible)
    {
        bool IsAloneIn(IEnumerable<BoundColumn<TType>> columns) =>
            columns.Count(other => !other.IsHidden && names.Equals(other.Name, column.Name)) == 1;
        if (column.BaseColumn?.Name != column.Name && !Ascii.IsWord(column.Name))
        {
            return null;
        }

        var name = Rules.Quote(column.Name);
        if (siblings is not null)
        {
            return IsAloneIn(siblings) ? $"{qualifier}.{name}" : null;
        }

        var namesakes = visible.Sources.Where(source => source.Name is not null && names.Equals(source.Name, column.Source?.Name ?? ""));
        return visible.Sources.Count > 1 && namesakes.ToList() is [var owner] && IsAloneIn(owner.Columns)
            ? $"{Rules.Quote(owner.Name!)}.{name}"
            : IsAloneIn(visible.Columns) ? name : null;
    }
}
