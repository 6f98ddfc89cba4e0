using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Hazards;

/// <summary>The steps during which PostgreSQL keeps the users of a table waiting. The tests compare each with the engine's locks.</summary>
internal sealed partial class PostgresHazards(Dialect dialect) : HazardFinder
{
    private const string ValidateLater = "Add it NOT VALID, and VALIDATE it in a later migration";

    /// <summary>The options of a table that decide where and how its rows are stored.</summary>
    private static readonly string[] Storage = ["persistence", "tablespace", "using"];

    protected override void JudgeWords()
    {
        var verb = Tokens[0].Key;
        if (Says("concurrently") || verb is not ("vacuum" or "cluster" or "refresh" or "reindex" or "lock"))
        {
            return;
        }

        var named = TablesIn(Tokens.Skip(1));
        foreach (var table in named)
        {
            var name = $"'{table.Name}'";
            if (verb == "cluster" || (verb == "vacuum" && Says("full")))
            {
                Report(HazardRules.Rewrite, $"{name} is rewritten while its readers and writers wait", "Run a plain VACUUM, or pg_repack");
            }
            else if (verb == "refresh")
            {
                Report(HazardRules.Rewrite, $"{name} is filled anew while its readers wait", "Refresh it CONCURRENTLY");
            }
            else if (verb == "lock" && LocksOutWriters())
            {
                Held.Add(table.Id);
                Report(HazardRules.Lock, $"The writers of {name} wait until the commit", "Keep the rest of the migration short");
            }
        }

        if (verb == "reindex" && (named.Count > 0 || !Says("table")))
        {
            Report(HazardRules.Scan, "Indexes are built anew while the users of their tables wait", "Write REINDEX ... CONCURRENTLY");
        }
        else if ((verb == "cluster" || (verb == "vacuum" && Says("full"))) && Tokens[^2].Key is "cluster" or "full" or "analyze" or ")")
        {
            Report(HazardRules.Rewrite, "Tables are rewritten while their readers and writers wait", "Run a plain VACUUM, or pg_repack");
        }
    }

    protected override void JudgeIndex(CreateIndex create, TableChange table)
    {
        if (!Says("concurrently") && !(create.Only && table.Old.IsPartitioned))
        {
            Held.Add(table.Old.Id);
            Report(HazardRules.Scan, $"The index is built while the writers of {table} wait", table.Old.IsPartitioned
                ? "Create it ON ONLY the table, then CONCURRENTLY on each partition, and attach those"
                : "Write CREATE INDEX CONCURRENTLY");
        }
    }

    protected override void JudgeAlter(AlterTable alter, TableChange table)
    {
        JudgeColumns(alter, table);
        foreach (var constraint in ConstraintsOf(alter, table))
        {
            JudgeConstraint(constraint, table);
            JudgeRows(constraint, table);
        }

        if (!table.Old.IsPartitioned && Storage.Any(name => StorageOf(table.Old, name) != StorageOf(table.New, name)))
        {
            Report(HazardRules.Rewrite, $"{table} is copied while its readers and writers wait", "Fill a new table, and swap the two");
        }

        foreach (var partition in alter.Actions.OfType<SetPartition>())
        {
            JudgePartition(partition, table);
        }

        if (!alter.Actions.All(action => action is ValidateConstraint or SetPartition or SetColumnOptions or SetTableOptions or MarkIndex))
        {
            Held.Add(table.Old.Id);
        }

        if (Held.Contains(table.Old.Id) && alter.Actions.Any(action => action is ValidateConstraint))
        {
            Report(
                HazardRules.Scan,
                $"{table} is validated under the lock that the transaction has already taken",
                "VALIDATE it in a later migration");
        }
    }

    protected override void JudgeOther(Statement statement, ObjectStore before)
    {
        switch (statement)
        {
            case DropObjects { Objects: [{ Kind: ObjectKind.Index }, ..] } when !Says("concurrently"):
                var dropped = before.All.OfType<ConstraintObject>().Where(index => Session.Store.Find(index.Id) is null);
                foreach (var table in dropped.Select(index => before.Relation(index.Table)).Where(IsOld))
                {
                    Held.Add(table.Id);
                    Report(HazardRules.Lock, $"Dropping an index shuts out the readers and writers of '{table.Name}'", table.IsPartitioned
                        ? "Keep the rest of the migration short"
                        : "Write DROP INDEX CONCURRENTLY");
                }

                break;
            case CreateTable { PartitionOf: { } name } when FindOld(name, before) is { } parent:
                JudgeDefaultPartition(parent, before);
                break;
            case AlterDomain { Action: AddConstraint { Constraint.NotValid: false } or ValidateConstraint } alter:
                var domains = before.Named<TypeObject>(alter.Name.Last.Text).Where(type => alter.Name.Qualifier is not { } schema
                    || before.SchemaNameOf(type) == schema.Text);
                foreach (var table in domains.SelectMany(type => before.DependentsOf<RelationObject>(type.Id, IsOld)))
                {
                    Report(HazardRules.Scan, $"'{table.Name}' is read while its writers wait", "Put a NOT VALID check on the table");
                    Report(HazardRules.Rows, $"The domain's constraint fails if a row of '{table.Name}' breaks it", FindOffenders);
                }

                break;
        }
    }

    private static string? StorageOf(RelationObject table, string name) =>
        table.Options.Clause(name)?.ToUpperInvariant() is var sql and not ("USING HEAP" or "TABLESPACE PG_DEFAULT") ? sql : null;

    private bool LocksOutWriters()
    {
        var mode = Tokens.SkipWhile(token => token.Key != "in").Skip(1).TakeWhile(token => token.Key != "mode").Select(token => token.Key);
        return string.Join(" ", mode) is not ("access share" or "row share" or "row exclusive" or "share update exclusive");
    }

    private void JudgeConstraint(ConstraintDefinition constraint, TableChange table)
    {
        var safeForm = constraint.Kind switch
        {
            // The engine knows that a column without a default, which comes with the key, has nothing to look up.
            ConstraintKind.ForeignKey when constraint.IsInline && table.New.Find(constraint.Columns[0].Text)?.Expression is null => null,
            ConstraintKind.Check or ConstraintKind.ForeignKey => ValidateLater,
            ConstraintKind.Exclusion => "It has no concurrent form, so run it at a quiet time",
            _ when constraint.UsingIndex is null => "Build a unique index CONCURRENTLY, and add the key USING INDEX",
            _ => null,
        };
        if (safeForm is not null)
        {
            var waiting = constraint.Kind == ConstraintKind.ForeignKey ? "writers" : "readers and writers";
            Report(HazardRules.Scan, $"The new {NounOf(constraint)} reads all of {table} while its {waiting} wait", safeForm);
        }
    }

    private void JudgePartition(SetPartition action, TableChange table)
    {
        if (action.Bounds is null)
        {
            if (!Says("concurrently") && !Says("finalize"))
            {
                Report(HazardRules.Lock, $"Detaching shuts out the readers and writers of {table}", "Detach it CONCURRENTLY");
            }

            return;
        }

        JudgeDefaultPartition(table.Old, table.Before);
        if (FindOld(action.Partition, table.Before) is { } partition)
        {
            Report(
                HazardRules.Scan,
                $"'{partition.Name}' is read while its readers and writers wait, unless a check of it proves its bounds",
                "Validate such a check first");
        }
    }

    private void JudgeDefaultPartition(RelationObject parent, ObjectStore store)
    {
        var rest = store.ChildrenOf(parent.Id).Find(child =>
            IsOld(child) && child.PartitionBounds is { } bounds && TokensOf(bounds.Source[bounds.Span])[0].Key == "default");
        if (rest is not null)
        {
            Report(
                HazardRules.Scan,
                $"The default partition '{rest.Name}' is read while its readers and writers wait, unless a check rules out the new bounds",
                "Validate such a check first");
        }
    }
}
