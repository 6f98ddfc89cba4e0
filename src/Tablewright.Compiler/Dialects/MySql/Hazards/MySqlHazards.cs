using Tablewright.Compiler.Dialects.MySql.Planning;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.MySql.Hazards;

/// <summary>The steps that InnoDB cannot do while others write. The tests ask the engine for each with LOCK=NONE.</summary>
internal sealed class MySqlHazards : HazardFinder
{
    private const string Shadow = "Change a copy of the table and swap the two, as gh-ost and pt-online-schema-change do";

    /// <summary>The length of a value takes a second byte above this many bytes.</summary>
    private const int ShortText = 255;

    private bool _checksKeys = true;

    protected override string MissingValues => "fills the old rows with zeros or empty text";

    /// <summary>The statement has the engine refuse it, rather than hold up writers.</summary>
    private bool RefusesToBlock => HasSetting("lock", "none") || HasSetting("algorithm", "instant");

    protected override void JudgeWords()
    {
        if (Tokens[0].Key == "set" && Tokens.Any(token => token.Key.EndsWith("foreign_key_checks", StringComparison.Ordinal)))
        {
            _checksKeys = Tokens[^2] is not ({ Value: "0" } or { Key: "off" or "false" });
        }

        foreach (var table in Tokens[0].Key == "lock" ? TablesIn(Tokens.Skip(2)) : [])
        {
            Report(HazardRules.Lock, $"The writers of '{table.Name}' wait until it is unlocked", "Keep what follows short");
        }

        if (Tokens is [{ Key: "alter" }, { Key: "table" }, ..] && Says("partition") && (Says("drop") || Says("truncate")))
        {
            foreach (var table in TablesIn(Tokens.Skip(2)).Take(1))
            {
                Report(HazardRules.DataLoss, $"The rows in a partition of '{table.Name}' are deleted", "Keep a copy of them first");
            }
        }
    }

    protected override void JudgeIndex(CreateIndex create, TableChange table) => JudgeSearchIndex(table);

    protected override void JudgeAlter(AlterTable alter, TableChange table)
    {
        JudgeSearchIndex(table);
        foreach (var constraint in ConstraintsOf(alter, table).Where(added => _checksKeys || added.Kind != ConstraintKind.ForeignKey))
        {
            JudgeRows(constraint, table);
            if (constraint.Kind is ConstraintKind.Check or ConstraintKind.ForeignKey)
            {
                ReportCopy($"The new {NounOf(constraint)}", table, constraint.Kind == ConstraintKind.Check
                    ? Shadow
                    : "Query for rows that break it, and add it after SET foreign_key_checks = 0");
            }
        }

        foreach (var column in table.Added.Where(column => column.IsIdentity || column.Options.Clause("generated") is not null))
        {
            ReportCopy($"Adding {table.NameOf(column)}", table, "Add a plain or virtual column");
        }

        foreach (var (old, now) in table.Kept)
        {
            if (IsStoredAnew(old, now))
            {
                var safeForm = alter.Actions.Any(action => action is ConvertText) ? Shadow : NewColumn;
                ReportCopy($"The new type of {table.NameOf(old)}", table, safeForm);
            }

            if (!MySqlWidths.KeepsValues(old, now))
            {
                Report(HazardRules.DataLoss, $"The new type of {table.NameOf(old)} may change its values, or refuse them", NewColumn);
            }
        }

        if (table.Before.PrimaryKeyOf(table.Old.Id) is not null && table.After.PrimaryKeyOf(table.Old.Id) is null)
        {
            ReportCopy("Dropping the primary key", table, "Add the new one in the same statement");
        }

        if (HasSetting("algorithm", "copy") || EngineOf(table.Old) != EngineOf(table.New) || (Says("partition") && Says("by")))
        {
            ReportCopy("The statement", table, Shadow);
        }
    }

    private static string EngineOf(RelationObject table) =>
        (table.Options.Clause("engine") ?? "InnoDB").Split('=', ' ').Last().Trim('\'', '"', '`').ToUpperInvariant();

    private static bool IsStoredAnew(ColumnState old, ColumnState now)
    {
        var (from, to) = (old.Type.Spelled, now.Type.Spelled);
        if (old.CharacterSet != now.CharacterSet || (now.IsIdentity && !old.IsIdentity))
        {
            return true;
        }

        if (from.Spelling == to.Spelling || from.Name != to.Name)
        {
            return from.Spelling != to.Spelling;
        }

        if (from.Labels.Count > 0)
        {
            return !to.Labels.Take(from.Labels.Count).SequenceEqual(from.Labels) || BytesOfLabels(old) != BytesOfLabels(now);
        }

        var width = now.CharacterSet switch { null or "binary" or "latin1" or "ascii" => 1, "utf8" or "utf8mb3" => 3, _ => 4 };
        return from.Name.Name is not ("varchar" or "varbinary") || from.Modifiers is not [var length] || to.Modifiers is not [var longer]
            || longer < length || (length * width <= ShortText && longer * width > ShortText);
    }

    private static int BytesOfLabels(ColumnState column) =>
        column.Type.Spelled is var type && type.Name.Name == "set" ? (type.Labels.Count + 7) / 8 : type.Labels.Count / 256;

    private bool HasSetting(string name, string value) =>
        Tokens.Where(token => token.Key != "=").SkipWhile(token => token.Key != name).Skip(1).FirstOrDefault().Key == value;

    private void ReportCopy(string cause, TableChange table, string safeForm)
    {
        if (!RefusesToBlock)
        {
            Report(HazardRules.Rewrite, $"{cause} copies {table} while its writers wait", safeForm);
        }
    }

    private void JudgeSearchIndex(TableChange table)
    {
        if ((Says("fulltext") || Says("spatial")) && !RefusesToBlock)
        {
            Report(HazardRules.Scan, $"The index is built while the writers of {table} wait", Shadow);
        }
    }
}
