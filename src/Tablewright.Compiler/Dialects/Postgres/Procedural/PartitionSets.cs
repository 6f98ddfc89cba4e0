using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>The tables of pg_partman whose names are fixed. Those of the other partitions depend on the day.</summary>
internal static class PartitionSets
{
    private const string DefaultSuffix = "_default";

    public static void Create(ExtensionCall call)
    {
        var (effects, session) = (call.Effects, call.Effects.Session);

        // The name is split at its dot, and neither folded nor unquoted.
        if ((call.Argument(0, "p_parent_table") as string)?.Split('.') is not [var schema, var name]
            || session.FindRelation(new([new Name(schema, default), new(name, default)])) is not { IsPartitioned: true } parent)
        {
            return;
        }

        var extension = effects.AssumeInstalled("pg_partman", call.Schema);
        var isVersion4 = call.Argument(2, "p_type") is "native";
        if (call.Argument(isVersion4 ? 13 : 10, "p_template_table") is null)
        {
            Make(effects, extension.SchemaId, Shorten($"template_{schema}_{name}", ""), $"(LIKE {effects.NameOf(parent)})");
        }

        if (ToTruth(call.Argument(isVersion4 ? -1 : 7, "p_default_table", fallback: true)) is not false)
        {
            Make(effects, parent.SchemaId, Shorten(name, DefaultSuffix), $"PARTITION OF {effects.NameOf(parent)} DEFAULT");
        }
    }

    private static string Shorten(string name, string suffix) =>
        name[..Math.Min(name.Length, Identifiers.MaxBytes - suffix.Length)] + suffix;

    private static void Make(ExtensionEffects effects, int schema, string name, string definition)
    {
        var session = effects.Session;
        if (session.RelationIn(schema, name) is null)
        {
            effects.Run($"CREATE TABLE {Identifiers.Quote(session.Store.Find(schema)!.Name)}.{Identifiers.Quote(name)} {definition}");
            if (session.RelationIn(schema, name) is RelationObject made)
            {
                session.Put(made with { IsAuxiliary = true });
            }
        }
    }
}
