using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Text;
using Tablewright.Analyzers;
using Tablewright.Check.Calls;
using Tablewright.Check.Project;
using Tablewright.Check.Sql;

namespace Tablewright.Check.Values;

/// <summary>Finds the values that are written into a text, and works out the fix that makes parameters of them all.</summary>
internal sealed class ValueCheck(SqlCall call, CheckedSchema schema, SentText text, CancellationToken cancellationToken)
{
    public IEnumerable<Finding> Find(bool canBeFixed)
    {
        if (!text.HasHole(text.Source.Whole))
        {
            return [];
        }

        var values = text.Statements.SelectMany((_, i) => WrittenValue.In(new(text, i, call.Library, schema.Dialect))).ToList();
        var properties = ImmutableDictionary<string, string?>.Empty;
        if (canBeFixed && values.Count > 0 && PlanFix(values) is { } edits)
        {
            properties =
                properties.Add(Rules.Hint, string.Join("\0", edits.Select(edit => $"{edit.Span.Start} {edit.Span.Length} {edit.NewText}")));
        }

        return values.SelectMany(value => value.Holes).Where(WrittenValue.IsVariable).Select(hole => hole.Value.Syntax).Distinct()
            .Select(code =>
                new Finding(Diagnostic.Create(StringRules.ValueInSql, code.GetLocation(), properties, code.ToString()), IsLocal: true));
    }

    private List<TextChange>? PlanFix(List<WrittenValue> values)
    {
        var passing = new ParameterPassing(call);
        return new NewParameters(schema, passing, cancellationToken).For(values) is { } parameters
            && new StringEdits(call, text).Replace(parameters) is { } inString && passing.Add(parameters) is { } inCall
            ? [.. inString, .. inCall]
            : null;
    }
}
