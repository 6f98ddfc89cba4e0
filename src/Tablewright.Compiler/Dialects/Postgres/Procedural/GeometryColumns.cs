using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>PostGIS's functions that change tables. Each takes a table's exact name, after an optional database and schema.</summary>
internal static class GeometryColumns
{
    public static void Add(ExtensionCall call)
    {
        // Only a truth can be the optional last argument: the dimension before it is at least 2.
        var usesModifier = ToTruth(call.Argument(call.Count - 1, "use_typmod")) as bool?;
        var at = call.Count - (usesModifier is null ? 5 : 6);
        var shape = Known(call.Argument(at + 3, "new_type"))?.ToUpperInvariant();
        var axes = Known(call.Argument(at + 4, "new_dim")) switch
        {
            "3" when shape is not [.., 'M' or 'Z'] => "Z",
            "4" when shape is not [.., 'Z', 'M'] => "ZM",
            _ => "",
        };

        // The C# type is the same whatever these are.
        var srid = Ascii.ToInteger(Known(call.Argument(at + 2, "new_srid new_srid_in")) ?? "");
        var modifier = usesModifier == false || shape is null || !Ascii.IsWord(shape) || srid is null
            ? ""
            : FormattableString.Invariant($"({shape}{axes},{Math.Max(0, srid.Value)})");
        Alter(call, at, column => $"ADD {column} {TypeOf(call, "geometry")}{modifier}");
    }

    public static void AddToTopology(ExtensionCall call)
    {
        call.Effects.AssumeInstalled("postgis_topology");
        Alter(call, 2, column => $"ADD {column} topology.topogeometry");
    }

    public static void Drop(ExtensionCall call) => Alter(call, call.Count - 2, column => $"DROP {column}");

    public static void DropTable(ExtensionCall call)
    {
        if (TableOf(call, call.Count - 1) is { } table)
        {
            call.Effects.Run($"DROP TABLE IF EXISTS {table}");
        }
        else
        {
            call.ReportUnfollowed();
        }
    }

    /// <summary>Only the modifier changes, so a call that cannot be followed does no harm.</summary>
    public static void UpdateSrid(ExtensionCall call)
    {
        var at = call.Count - 3;
        if (call.Effects.FindTable(TableOf(call, at)) is { } table
            && table.Find(Known(call.Argument(at + 1, "column_name")) ?? "") is { } column
            && Ascii.ToInteger(Known(call.Argument(at + 2, "new_srid_in")) ?? "") is { } srid)
        {
            var shape = column.Type.Modifier?.Split('(', ',', ')') is [_, var given, ..] ? given : "Geometry";
            var modifier = SpatialTypes.ModifierOf("geometry", [shape, ToText((decimal)srid)!]);
            call.Effects.Session.Put(table.Replace(column with { Type = column.Type with { Modifier = modifier } }));
        }
    }

    private static string? Known(object? value) => IsKnown(value) ? ToText(value) : null;

    /// <summary>The SQL of the table that stands at a position, with the schema before it unless that is empty.</summary>
    private static string? TableOf(ExtensionCall call, int at) =>
        (Known(call.Argument(at - 1, "schema_name schema") ?? ""), Known(call.Argument(at, "table_name tbl"))) switch
        {
            (null, _) or (_, null) => null,
            ("", var table) => Identifiers.Quote(table),
            var (schema, table) => $"{Identifiers.Quote(schema)}.{Identifiers.Quote(table)}",
        };

    private static string TypeOf(ExtensionCall call, string type) =>
        call.Schema is { } schema ? $"{Identifiers.Quote(schema)}.{type}" : type;

    private static void Alter(ExtensionCall call, int at, Func<string, string> actionOn)
    {
        if (TableOf(call, at) is { } table && Known(call.Argument(at + 1, "column_name col")) is { } column)
        {
            call.Effects.Run($"ALTER TABLE {table} {actionOn(Identifiers.Quote(column))}");
        }
        else
        {
            call.ReportUnfollowed();
        }
    }
}
