using Tablewright.Compiler.Dialects.Postgres.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

// What is set once all objects are there: options, owners of sequences, comments, and the defaults that had to wait.
internal sealed partial class PostgresPlanner
{
    private void Settle(DbObject wanted)
    {
        if (Now.Find(Goal, wanted) is not { } item)
        {
            return;
        }

        if (item is RelationObject { Kind: not ObjectKind.Sequence } relation)
        {
            SettleColumns(relation, (RelationObject)wanted);
        }

        if (item is RelationObject { Kind: ObjectKind.Sequence } sequence)
        {
            SettleSequence(sequence, (RelationObject)wanted);
        }
        else if (item is not (RoutineObject or PolicyObject) && (item is RelationObject || IsAsWanted(item)))
        {
            foreach (var option in ChangedOptions(item.Options, Now.Options.Of(item), wanted.Options, Goal.Options.Of(wanted)))
            {
                SetOption(item, option);
            }
        }

        if (PostgresShapes.CommentOf(item) != PostgresShapes.CommentOf(wanted))
        {
            Comment(Now.Writer.ReferenceTo(item), wanted.Comment);
        }
    }

    /// <summary>The options to set, and without their SQL those to take back.</summary>
    private static List<Option> ChangedOptions(
        IReadOnlyList<Option> old, Dictionary<string, string> oldForms, IReadOnlyList<Option> wanted, Dictionary<string, string> forms) =>
    [
        .. old.Where(option => oldForms.ContainsKey(option.Name) && !forms.ContainsKey(option.Name))
        .Select(option => option with { Sql = null }),
        .. wanted.Where(option => forms.Find(option.Name) is { } form && form != oldForms.Find(option.Name)),
    ];

    /// <summary>The clause that changes one item of WITH or, for what is foreign, of OPTIONS.</summary>
    private static string ParameterChange(Option option, IReadOnlyList<Option> old, bool isForeign) => (isForeign, option.Sql) switch
    {
        (false, null) => $"RESET ({option.Name})",
        (false, _) => $"SET ({option.Sql})",
        (true, null) => $"OPTIONS (DROP {Quote(option.Name)})",
        _ => $"OPTIONS ({(old.Any(other => other.Name == option.Name) ? "SET" : "ADD")} {option.Sql})",
    };

    private void Comment(string subject, string? text) =>
        Write("COMMENT ON", subject, "IS", text is null ? "NULL" : SqlSpeller.Literal(text));

    private void SetOption(DbObject item, Option option)
    {
        var name = Quote(item.Name);
        switch (item, option.Name)
        {
            case (RelationObject relation, _):
                Alter(relation, option.IsParameter
                    ? ParameterChange(option, item.Options, PostgresWriter.IsForeign(relation))
                    : TableSetting(option));
                break;
            case (TriggerObject trigger, "state"):
                Write("ALTER TABLE", Now.Writer.TableOf(trigger), option.Sql ?? "ENABLE TRIGGER", name);
                break;
            case (TriggerObject trigger, _):
                var subject = $"CONSTRAINT {Quote(trigger.ConstraintName!)} ON {Now.Writer.TableOf(trigger)}";
                Write("COMMENT ON", subject, "IS", option.Sql ?? "NULL");
                break;
            case (DomainCheckObject check, _):
                Alter(Now.Store.Find(check.Owner)!, "VALIDATE CONSTRAINT", name);
                break;
            case (ConstraintObject constraint, "valid") when !ValidatesOnline(constraint):
                Alter(Now.Store.Relation(constraint.Table), "VALIDATE CONSTRAINT", name);
                break;
            case (ConstraintObject index, not "valid") when option.Sql is not null:
                Alter(Now.Store.Relation(index.Table), option.Sql, name);
                break;
            case (ConstraintObject index, not "valid"):
                Alter(Now.Store.Relation(index.Table), option.Name == "cluster" ? "SET WITHOUT CLUSTER" : "REPLICA IDENTITY DEFAULT");
                break;
        }
    }

    private static string TableSetting(Option option) => option.Name switch
    {
        "persistence" => $"SET {option.Sql ?? "LOGGED"}",
        "using" => $"SET ACCESS METHOD {option.Sql?["USING ".Length..] ?? "heap"}",
        "tablespace" => $"SET {option.Sql ?? "TABLESPACE pg_default"}",
        "security" => option.Sql ?? "DISABLE ROW LEVEL SECURITY",
        "forced security" => option.Sql ?? "NO FORCE ROW LEVEL SECURITY",
        _ => option.Sql ?? "REPLICA IDENTITY DEFAULT",
    };

    private void SettleColumns(RelationObject relation, RelationObject wanted)
    {
        foreach (var column in wanted.Columns)
        {
            if (Now.Store.Relation(relation.Id).Find(column.Name) is not { } old)
            {
                continue;
            }

            SetDefault(relation, old, wanted, column);
            var (before, after) = (Now.Options.Of(old.Options, "generated"), Goal.Options.Of(column.Options, "generated"));
            foreach (var option in ChangedOptions(old.Options, before, column.Options, after))
            {
                var change = option.IsParameter ? ParameterChange(option, old.Options, PostgresWriter.IsForeign(relation))
                    : $"SET {option.Sql ?? (option.Name == "statistics" ? "STATISTICS -1" : $"{option.Name.ToUpperInvariant()} DEFAULT")}";
                AlterColumn(relation, old, change, only: true);
            }

            if (old.Comment != column.Comment)
            {
                Comment($"COLUMN {NameOf(relation)}.{Quote(column.Name)}", column.Comment);
            }
        }
    }

    private void SettleSequence(RelationObject sequence, RelationObject wanted)
    {
        CarryCounter(wanted);
        var old = Now.Options.Of(sequence);
        var changes = Goal.Options.Of(wanted)
            .Where(option => option.Value != old[option.Key] && !(sequence.IsIdentity && option.Key == "as"))
            .ToLookup(option => option.Key == "persistence", option => option.Value);
        var owner = Now.OwnerOf(sequence) == Goal.OwnerOf(wanted) ? null : $"OWNED BY {Goal.OwnerOf(wanted)}";
        string[] clauses = [Words([.. changes[false], owner]), Words(changes[true])];
        foreach (var clause in clauses.Where(clause => clause.Length > 0))
        {
            Alter(sequence, clause);
        }
    }
}
