using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.BuiltIns;

/// <summary>The shape and SRID after PostGIS's types.</summary>
internal static class SpatialTypes
{
    private const int DefaultGeographySrid = 4326;

    private static readonly Dictionary<string, string> Shapes = (
        from shape in Ascii.Words("""
            Geometry Point LineString Polygon MultiPoint MultiLineString MultiPolygon GeometryCollection CircularString CompoundCurve
            CurvePolygon MultiCurve MultiSurface PolyhedralSurface Triangle Tin
            """)
        from axes in new[] { "", "Z", "M", "ZM" }
        select shape + axes).ToDictionary(shape => shape, Ascii.IgnoreCase);

    /// <summary>What the engine prints after such a type, or null for another type or modifiers that it does not take.</summary>
    public static string? ModifierOf(string type, IReadOnlyList<string> modifiers)
    {
        if (type is not ("geometry" or "geography") || modifiers.Count > 2 || Shapes.Find(modifiers[0].Trim('\'', '"')) is not { } shape
            || (modifiers is [_, var given] ? Ascii.ToInteger(given.Trim('\'')) : 0) is not { } srid)
        {
            return null;
        }

        srid = srid <= 0 && type == "geography" ? DefaultGeographySrid : srid;
        return srid > 0 ? FormattableString.Invariant($"({shape},{srid})") : shape == "Geometry" ? "" : $"({shape})";
    }
}
