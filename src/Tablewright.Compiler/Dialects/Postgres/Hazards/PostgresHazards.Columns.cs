using Tablewright.Compiler.Dialects.Postgres.Planning;
using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Hazards;

// New columns, and changes to old ones.
internal sealed partial class PostgresHazards
{
    private const string Rewritten = "rewrites the table while its readers and writers wait";

    /// <summary>The volatile functions of the engine and its extensions that can serve as a default.</summary>
    private static readonly HashSet<string> Volatile = Ascii.Words(
        "nextval currval lastval setval random random_normal clock_timestamp timeofday gen_random_uuid uuidv4 uuidv7 uuid_generate_v1 "
        + "uuid_generate_v1mc uuid_generate_v4 gen_random_bytes gen_salt array_sample array_shuffle");

    /// <summary>The types whose values a conversion rounds or cuts without an error.</summary>
    private static readonly HashSet<string> Rounded = Ascii.Words("numeric float4 float8 timestamp timestamptz time timetz interval");

    protected override bool HasTypeDefault(ColumnState column) => DefaultOfType(column) is not null;

    protected override bool IsProvenNotNull(TableChange table, ColumnState column) => table.Before.ConstraintsOf(table.Old.Id).Exists(
        check => IsValidCheck(check) && table.After.Find(check.Id) is not null && RulesOutNull(check.Condition!, column));

    private static bool IsValidCheck(ConstraintObject check) =>
        check is { Kind: ConstraintKind.Check, Condition: not null } && !check.Options.Clauses("valid", "enforced").Any();

    private static IEnumerable<Expression> Conjuncts(Expression condition) =>
        condition is Binary { Operator: "and" } both ? Conjuncts(both.Left).Concat(Conjuncts(both.Right)) : [condition];

    /// <summary>Whether a USING does no more than the change of type would do by itself.</summary>
    private static bool IsPlain(SetColumnType change, Expression? value) => value switch
    {
        null => true,
        ColumnReference column => column.Name.Last.Text == change.Column.Text,
        Cast cast => cast.Type.Word == change.Type.Word && cast.Type.Modifiers.SequenceEqual(change.Type.Modifiers)
            && IsPlain(change, cast.Operand),
        _ => false,
    };

    private bool RulesOutNull(StoredSql check, ColumnState column)
    {
        var names = check.Mentions.OfType<ColumnMention>().Select(mention => mention.Column)
            .Where(use => use.Origin?.Number == column.Number).Select(use => use.Name);
        return dialect.ParseStatement(new(new("", $"SELECT {check.Source[check.Span]}")), new())
                is DataStatement { Query.Body: Select { Items: [{ Value: var condition }] } }
            && Conjuncts(condition).Any(part =>
                part is Predicate { Kind: PredicateKind.IsNull, IsNegated: true, Operands: [ColumnReference tested] }
                && names.Contains(tested.Name.Last.Text));
    }

    private StoredSql? DefaultOfType(ColumnState column) =>
        column.Type.IsArray ? null : (Session.Store.Find(column.Type.Id) as TypeObject)?.Default;

    private bool IsVolatile(StoredSql? value) => value is not null
        && (TokensOf(value.Source[value.Span]).Any(token => token.Kind != TokenKind.String && Volatile.Contains(Ascii.ToLower(token.Value)))
            || value.Uses.Any(use => Session.Store.Find(use.Target) is RoutineObject { IsDeclared: true } routine
                && routine.Options.Clause("volatility") is null or "VOLATILE"));

    private void JudgeColumns(AlterTable alter, TableChange table)
    {
        foreach (var column in table.Added)
        {
            var safeForm = column switch
            {
                { IsComputed: true } => column.Options.Clause("generated") == "STORED" ? "Make it VIRTUAL, or fill it by a trigger" : null,
                _ when column.IsIdentity || IsVolatile(column.Default ?? DefaultOfType(column)) =>
                    "Add it plain, then set its default, and fill the old rows in batches",
                _ when Rewrites.IsConstrained(table.After, column.Type) => "Give it the domain's base type, and a NOT VALID check",
                _ => null,
            };
            if (safeForm is not null)
            {
                Report(HazardRules.Rewrite, $"Adding {table.NameOf(column)} {Rewritten}", safeForm);
            }
        }

        foreach (var (old, now) in table.Kept)
        {
            if (alter.Actions.OfType<SetColumnType>().FirstOrDefault(change => change.Column.Text == old.Name) is { } retyped)
            {
                JudgeType(retyped, table, old, now);
            }

            if (now.Options.Clause("generated") == "STORED"
                && alter.Actions.Any(action => action is SetComputation { Value: not null } set && set.Column.Text == old.Name))
            {
                Report(HazardRules.Rewrite, $"The new expression of {table.NameOf(old)} {Rewritten}", NewColumn);
            }

            if (GetsNotNull(old, now) && !IsProvenNotNull(table, old))
            {
                Report(
                    HazardRules.Scan,
                    $"NOT NULL on {table.NameOf(old)} reads the whole table while its readers and writers wait",
                    $"First add CHECK ({old.Name} IS NOT NULL) NOT VALID, and VALIDATE it in a later migration");
            }
        }
    }

    private void JudgeType(SetColumnType change, TableChange table, ColumnState old, ColumnState now)
    {
        var subject = $"The new type of {table.NameOf(old)}";
        if (!IsPlain(change, change.Using) || Rewrites.IsNeeded(table.After, old.Type, now.Type))
        {
            Report(HazardRules.Rewrite, $"{subject} {Rewritten}", NewColumn);
        }
        else if (table.Before.ConstraintsOf(table.Old.Id).Exists(item => table.After.Find(item.Id) is not null && IsRedone(item, old, now)))
        {
            Report(
                HazardRules.Scan,
                $"{subject} has its checks or indexes done again while the table's readers and writers wait",
                "Drop those first, and add them again NOT VALID or CONCURRENTLY");
        }

        var (from, to) = (NameOfBase(table.Before, old), NameOfBase(table.After, now));
        var keepsValues = Conversions.KeepsValues(table.Before, old.Type, table.After, now.Type)
            || (from, to, now.Type.Modifier) is ("timestamp", "timestamptz", null);
        if (!keepsValues && Rounded.Contains(from))
        {
            Report(HazardRules.DataLoss, $"{subject} may round its values, or refuse them", NewColumn);
        }
        else if (!keepsValues || (old.Type != now.Type && Rewrites.IsConstrained(table.After, now.Type)))
        {
            Report(HazardRules.Rows, $"{subject} fails if a value does not fit it", FindOffenders);
        }
    }

    private static string NameOfBase(ObjectStore store, ColumnState column) =>
        store.Find(Conversions.BaseOf(store, column.Type).Id)?.Name ?? "";

    /// <summary>The engine keeps a plain index whose order stays, and nothing else that has the column.</summary>
    private static bool IsRedone(ConstraintObject item, ColumnState old, ColumnState now)
    {
        var isPart = item.Columns.Contains(old.Number);
        var isUsed = isPart || item.Texts.SelectMany(text => text.Columns).Any(column => column.Number == old.Number);
        return isUsed && (item.HasIndex ? item.Texts.Any() || old.Collation != now.Collation : IsValidCheck(item));
    }
}
