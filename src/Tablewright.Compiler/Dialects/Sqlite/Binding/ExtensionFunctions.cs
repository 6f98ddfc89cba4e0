using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Binding;

/// <summary>What the functions of sqlite-vec and SpatiaLite return. Nearly all of SpatiaLite's may have <c>ST_</c> before them.</summary>
internal static class ExtensionFunctions
{
    private static readonly (DataType Type, HashSet<string> Names)[] Results =
    [
        (SqliteTypes.Real, Ascii.Words("""
            vec_distance_l1 vec_distance_l2 vec_distance_cosine vec_distance_hamming
            x y z m area glength st_length perimeter distance 3ddistance maxdistance 3dmaxdistance 3dlength azimuth hausdorffdistance
            frechetdistance geodesiclength greatcirclelength line_locate_point mbrminx mbrminy mbrmaxx mbrmaxy
            minx miny minz minm maxx maxy maxz maxm
            """)),

        // A test gives -1 for what is no geometry, and so is no boolean.
        (SqliteTypes.Integer, Ascii.Words("""
            vec_length srid dimension ndims npoints nrings numpoints numgeometries numinteriorring numinteriorrings is3d ismeasured isempty
            issimple isvalid isclosed isring equals disjoint touches within overlaps crosses intersects contains covers coveredby
            ptdistwithin distancewithin mbrequal mbrdisjoint mbrtouches mbrwithin mbroverlaps mbrintersects mbrcontains envintersects
            envelopesintersects
            """)),
        (SqliteTypes.Text, Ascii.Words("""
            vec_to_json vec_type vec_version vec_debug astext aswkt asewkt asewkb asgeojson asgml askml assvg geohash geometrytype
            geometryaliastype coorddimension isvalidreason spatialite_version
            """)),
        (SqliteTypes.Blob, Ascii.Words("""
            vec_f32 vec_int8 vec_bit vec_add vec_sub vec_normalize vec_slice vec_quantize_binary vec_quantize_int8
            asbinary astwkb asgpb geomfromtext geometryfromtext geomfromwkb geomfromewkt geomfromewkb geomfromgeojson geomfromgml
            geomfromkml geomfromgpb pointfromtext linefromtext linestringfromtext polyfromtext polygonfromtext mpointfromtext mlinefromtext
            mpolyfromtext pointfromwkb point makepoint makepointz makepointm makepointzm makeline makepolygon makecircle makeellipse
            makevalid buildmbr buildcirclembr setsrid transform envelope expand extent boundary centroid pointonsurface startpoint endpoint
            pointn geometryn exteriorring interiorringn buffer convexhull concavehull simplify simplifypreservetopology intersection
            difference symdifference gunion st_union unaryunion collect linemerge buildarea polygonize snap snaptogrid segmentize
            closestpoint shortestline line_interpolate_point line_substring project st_translate st_reverse shiftcoords scalecoords
            rotatecoords swapcoords st_multi casttomulti casttosingle casttopoint casttolinestring casttopolygon casttomultipoint
            casttomultilinestring casttomultipolygon casttogeometrycollection casttoxy casttoxyz casttoxym casttoxyzm collectionextract
            """)),
    ];

    /// <summary>Without a prefix or SpatiaLite's tables, a name such as <c>distance</c> may well be the application's own.</summary>
    public static DataType? TypeOf(string name, ObjectStore store) =>
        name.Split('_') is ["st" or "vec", _, ..] || store.Named<RelationObject>("spatial_ref_sys").Count > 0
            ? Array.Find(Results, result => Has(result.Names, name)).Type
            : null;

    private static bool Has(HashSet<string> names, string name) =>
        names.Contains(name) || (name is ['s', 't', '_', .. var plain] && names.Contains(plain));
}
