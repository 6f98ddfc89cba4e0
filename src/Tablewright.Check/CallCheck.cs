using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Analyzers;
using Tablewright.Check.Calls;
using Tablewright.Check.Project;
using Tablewright.Check.Sql;
using Tablewright.Check.Strings;
using Tablewright.Check.Values;
using Tablewright.Compiler.Diagnostics;

namespace Tablewright.Check;

/// <summary>Checks each text that one call may send, and keeps what is certain whichever it is.</summary>
internal sealed class CallCheck(CheckedProject project, SqlCall call, CancellationToken cancellationToken)
{
    public Verdict Run()
    {
        if (call.IsProcedure)
        {
            return Verdict.Unchecked("it names a procedure");
        }

        var schemas = project.SchemasFor(call);
        if (schemas.Count == 0)
        {
            return Verdict.Unchecked("there is no schema for its database");
        }

        var parts = new StringFollower(project.Members, cancellationToken).Follow(call.Text);
        var variants = Variants.Of(call.IsContinued ? [.. parts, new Hole(call.Site)] : parts);

        // Among several schemas, the SQL is meant for the one that it fits best.
        return schemas.Select(schema => Check(variants, schema))
            .OrderByDescending(verdict => verdict.IsBound)
            .ThenBy(verdict => verdict.Findings.Count(finding => finding.IsError))
            .ThenBy(verdict => verdict.Findings.Count(finding => finding.Key.Id == QueryRules.UnknownTable.Id))
            .First();
    }

    /// <summary>
    /// Which of the texts the program can reach is not known. So a fault has to be in all of them, or to be that of one piece, in a text
    /// that no other with that piece shows to be right.
    /// </summary>
    private static bool IsCertain(Finding finding, List<(SentText Text, Verdict Verdict)> all, int choices)
    {
        bool HasIt(Verdict verdict) => verdict.Findings.Exists(other => other.Key == finding.Key);
        bool IsRight(Verdict verdict) => verdict.IsBound && !verdict.Findings.Exists(other => other.IsError);
        if (all.TrueForAll(each => HasIt(each.Verdict)))
        {
            return true;
        }

        var isContradicted = choices > 1 && all.Exists(each => each.Text.Has(finding.Key.Place) && IsRight(each.Verdict));
        return finding.IsLocal && !(finding.IsError && (isContradicted || MayBeSentinel(finding)));
    }

    /// <summary>A local's first value, or the default of a switch, is often a word such as "none" that is never sent.</summary>
    private static bool MayBeSentinel(Finding finding)
    {
        var place = finding.Key.Place;
        var literal = place.SourceTree!.GetRoot().FindToken(place.SourceSpan.Start);
        var isDefault = literal.Parent?.Parent is SwitchExpressionArmSyntax { Pattern: DiscardPatternSyntax }
            || literal.Parent?.Parent?.Parent?.Parent?.Parent is LocalDeclarationStatementSyntax { IsConst: false }
            || literal.Parent?.FirstAncestorOrSelf<SwitchSectionSyntax>()?.Labels.OfType<DefaultSwitchLabelSyntax>().Any() is true;
        return isDefault && literal.ValueText.Trim().Length == place.SourceSpan.Length && finding.Key.Id != Rules.Renamed.Id;
    }

    private Verdict Check(Variants variants, CheckedSchema schema)
    {
        List<(SentText Text, Verdict Verdict)> all = [];
        foreach (var text in variants.Texts.Select(parts => new SentText(parts, call.Library, schema.Source.Compilation.Catalog.Dialect)))
        {
            var each = new TextCheck(project, call, schema, text, cancellationToken).Run();
            each.Findings.AddRange(new ValueCheck(call, schema, text, cancellationToken).Find(canBeFixed: variants.Choices == 0));
            all.Add((text, each));
        }

        var verdict = new Verdict { IsBound = all.Exists(each => each.Verdict.IsBound) };
        var findings = all.SelectMany(each => each.Verdict.Findings).GroupBy(finding => finding.Key).Select(same => same.First()).ToList();
        verdict.Findings.AddRange(findings.Where(finding => IsCertain(finding, all, variants.Choices)));
        all.ForEach(each => verdict.NoteGap(each.Verdict.Gap));
        verdict.NoteGap(verdict.Findings.Count < findings.Count || !variants.AreAll ? "its parts are chosen at run time" : null);
        return verdict;
    }
}
