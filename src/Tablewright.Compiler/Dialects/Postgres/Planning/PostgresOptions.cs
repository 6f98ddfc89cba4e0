using System.Globalization;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

/// <summary>Gives the normal forms of the options that are not at their defaults, by their names.</summary>
internal sealed class PostgresOptions(ObjectStore store, NormalForm forms)
{
    private static readonly HashSet<string> Defaults =
    [
        "on delete no action", "on update no action", "match simple", "using btree", "using heap", "tablespace pg_default", "volatile",
        "called on null input", "security invoker", "parallel unsafe", "not leakproof", "cost 100", "rows 1000", "as permissive",
        "for all", "to public",
    ];

    /// <summary>The options of a constraint or index that change without building it anew.</summary>
    public static string[] Marks { get; } = ["cluster", "replica identity", "valid"];

    public Dictionary<string, string> Of(DbObject item) => item switch
    {
        RelationObject { Kind: ObjectKind.Sequence } sequence => OfSequence(sequence),
        ConstraintObject => Of([.. item.Options.Where(option => Marks.Contains(option.Name))]),
        _ => Of(item.Options, "data", "recursive", "server", "collate", "constraint"),
    };

    public Dictionary<string, string> Of(IReadOnlyList<Option> options, params string[] leftOut)
    {
        Dictionary<string, string> found = [];
        foreach (var option in options.Apply(options).Where(option => !leftOut.Contains(option.Name)))
        {
            if (FormOf(option) is var form && !Defaults.Contains(form))
            {
                found[option.Name] = form;
            }
        }

        return found;
    }

    /// <summary>The value that a sequence starts with.</summary>
    public string StartOf(RelationObject sequence) => ValueOf(sequence, "start")
        ?? (IsDescending(sequence) ? ValueOf(sequence, "maxvalue") ?? "-1" : ValueOf(sequence, "minvalue") ?? "1");

    /// <summary>The width of a sequence's numbers in bits. That of an identity is its column's.</summary>
    public int BitsOf(RelationObject sequence)
    {
        var type = sequence is { IsIdentity: true, Owner: var (table, number) }
            ? store.Find(store.Relation(table).Find(number)!.Type.Id)?.Name
            : ValueOf(sequence, "as");
        return type switch { "int2" or "smallint" => 16, "int4" or "int" or "integer" => 32, _ => 64 };
    }

    private string FormOf(Option option)
    {
        var words = forms.WordsOf(option.Sql!);
        if (option.IsParameter || option.Name.StartsWith("set ", StringComparison.Ordinal))
        {
            // A value means the same with quotes and without.
            var value = string.Concat(words.Skip(option.Name.Count(c => c == '.') * 2).Skip(option.IsParameter ? 1 : 2)
                .SkipWhile(word => word is "=" or "to").Select(word => word.Trim('\'')));
            var isOn = value is "on" or "yes" || (value is "" && option.IsParameter);
            return $"{option.Name} = {(isOn ? "true" : value is "off" ? "false" : value)}";
        }

        return option.Name == "to"
            ? $"to {string.Join(", ", words.Skip(1).Where(word => word != ",").OrderBy(word => word, StringComparer.Ordinal))}"
            : string.Join(" ", words).Replace("returns null on null input", "strict").Replace("external security", "security");
    }

    private string? ValueOf(RelationObject sequence, string option) => sequence.Options.Clause(option) is { } sql
        ? string.Concat(forms.WordsOf(sql).Skip(1).Where(word => word is not ("by" or "with" or "+" or "pg_catalog" or ".")))
        : null;

    private bool IsDescending(RelationObject sequence) => ValueOf(sequence, "increment") is ['-', ..];

    /// <summary>Each form is the clause of ALTER SEQUENCE that sets it.</summary>
    private Dictionary<string, string> OfSequence(RelationObject sequence)
    {
        var bits = BitsOf(sequence);
        var most = long.MaxValue >> (64 - bits);
        var (lowest, highest) = IsDescending(sequence) ? (-most - 1, -1L) : (1L, most);
        string Limit(string name, long usual) =>
            ValueOf(sequence, name) is { } value && value != usual.ToString(CultureInfo.InvariantCulture)
                ? $"{name.ToUpperInvariant()} {value}"
                : $"NO {name.ToUpperInvariant()}";

        return new()
        {
            ["as"] = $"AS {bits switch { 16 => "smallint", 32 => "integer", _ => "bigint" }}",
            ["increment"] = $"INCREMENT BY {ValueOf(sequence, "increment") ?? "1"}",
            ["minvalue"] = Limit("minvalue", lowest),
            ["maxvalue"] = Limit("maxvalue", highest),
            ["start"] = $"START WITH {StartOf(sequence)}",
            ["cache"] = $"CACHE {ValueOf(sequence, "cache") ?? "1"}",
            ["cycle"] = sequence.Options.Clause("cycle") is null ? "NO CYCLE" : "CYCLE",
            ["persistence"] = $"SET {sequence.Options.Clause("persistence") ?? "LOGGED"}",
        };
    }
}
