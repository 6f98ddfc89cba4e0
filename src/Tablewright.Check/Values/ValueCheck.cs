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
        var edits = canBeFixed && values.Count > 0 ? PlanFix(values) : null;
        var hint = edits is null ? null : string.Join("\0", edits.Select(edit => $"{edit.Span.Start} {edit.Span.Length} {edit.NewText}"));
        var properties = ImmutableDictionary<string, string?>.Empty.Add(Rules.Hint, hint);
        var written = values.SelectMany(value => value.Holes).Where(WrittenValue.IsVariable).Select(hole => hole.Value.Syntax).Distinct();
        return written.Select(code => Diagnostic.Create(StringRules.ValueInSql, code.GetLocation(), properties, code.ToString()))
            .Select(diagnostic => new Finding(diagnostic, IsLocal: true));
    }

    private List<TextChange>? PlanFix(List<WrittenValue> values)
    {
        if (new NewParameters(schema, new(call), cancellationToken).For(values) is not { } parameters)
        {
            return null;
        }

        var passing = new ParameterPassing(call, parameters);
        return new StringEdits(call, text, passing).Replace(parameters) is { } inString && passing.Add() is { } inCall
            ? [.. inString, inCall]
            : null;
    }
}
