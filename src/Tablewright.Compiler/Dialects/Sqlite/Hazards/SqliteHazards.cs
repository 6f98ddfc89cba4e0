using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Sqlite.Hazards;

/// <summary>SQLite has one writer at a time, so whatever takes as long as a table is large holds up all the others.</summary>
internal sealed class SqliteHazards : HazardFinder
{
    private const string QuietTime = "SQLite has no other form, so run it at a quiet time";

    protected override void JudgeWords()
    {
        if (Tokens[0].Key == "vacuum" && !Says("into"))
        {
            Report(HazardRules.Rewrite, "The whole database is rewritten while its writers wait", QuietTime);
        }
        else if (Tokens[0].Key == "reindex")
        {
            Report(HazardRules.Scan, "Indexes are built anew while the database's writers wait", QuietTime);
        }
    }

    protected override void JudgeIndex(CreateIndex create, TableChange table) =>
        Report(HazardRules.Scan, $"The index reads all of {table} while the database's writers wait", QuietTime);

    protected override void JudgeAlter(AlterTable alter, TableChange table)
    {
        if (table.Dropped.Any(column => !column.IsComputed || column.Options.Clause("generated") is not null))
        {
            Report(HazardRules.Rewrite, $"Dropping a column rewrites {table} while the database's writers wait", QuietTime);
        }

        foreach (var check in ConstraintsOf(alter, table).Where(constraint => constraint.Kind == ConstraintKind.Check))
        {
            Report(HazardRules.Scan, $"The new check reads all of {table} while the database's writers wait", QuietTime);
            JudgeRows(check, table);
        }
    }
}
