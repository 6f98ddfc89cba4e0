using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Dialects.Sqlite.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Replay;

/// <summary>Replays SpatiaLite's calls as the DDL that they stand for. Where that would fail, they change nothing.</summary>
internal sealed class SpatialEditor(SqliteSession session, Action<Statement> apply)
{
    private static readonly Regex Shape = new("^((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRY|GEOMETRYCOLLECTION)Z?M?$");

    /// <summary>The tables of its metadata that views read.</summary>
    private static readonly (string Name, string Columns)[] Metadata =
    [
        ("spatial_ref_sys",
            "srid INTEGER PRIMARY KEY, auth_name TEXT, auth_srid INTEGER, ref_sys_name TEXT, proj4text TEXT, srtext TEXT"),
        ("geometry_columns",
            "f_table_name TEXT, f_geometry_column TEXT, geometry_type INTEGER, coord_dimension INTEGER, srid INTEGER, "
            + "spatial_index_enabled INTEGER"),
        ("views_geometry_columns",
            "view_name TEXT, view_geometry TEXT, view_rowid TEXT, f_table_name TEXT, f_geometry_column TEXT, read_only INTEGER"),
        ("SpatialIndex", "f_table_name TEXT, f_geometry_column TEXT, search_frame BLOB"),
        ("ElementaryGeometries",
            "db_prefix TEXT, f_table_name TEXT, f_geometry_column TEXT, origin_rowid INTEGER, item_no INTEGER, geometry BLOB"),
    ];

    public void Run(SpatialCalls statement)
    {
        foreach (var call in statement.Calls)
        {
            Run(call, Ascii.ToLower(call.Name.Last.Text), [.. call.Arguments.Select(argument => TextOf(argument.Value))]);
        }
    }

    private static string Quote(string name) => SqliteParser.Quote(name);

    private static bool IsMain(string? database) => Ascii.ToLower(database ?? "") is "main" or "null";

    /// <summary>The text of a constant, which a name in double quotes is too where there is no table.</summary>
    private string? TextOf(Expression value) => value switch
    {
        Literal literal => literal.Text,
        ColumnReference { Name.Parts: [var name] } when session.Log.Source.Text[name.Span.Start] == '"' => name.Text,
        _ => null,
    };

    private void Run(Call call, string function, string?[] arguments)
    {
        switch (function, arguments)
        {
            case ("initspatialmetadata" or "initspatialmetadatafull", _):
                MakeMetadata(call);
                break;
            case ("addgeometrycolumn", [{ } table, { } column, _, { } shape, ..]):
                // It needs the metadata, which EF Core and others make outside the files.
                MakeMetadata(call);
                AddColumn(table, column, shape, isRequired: arguments is [_, _, _, _, _, not (null or "0" or "false")], call);
                break;
            case ("createspatialindex", [{ } table, { } column]):
                MakeIndex($"idx_{table}_{column}", "VIRTUAL TABLE {0} USING rtree(pkid, xmin, xmax, ymin, ymax)", call);
                break;
            case ("creatembrcache", [{ } table, { } column]):
                MakeIndex($"cache_{table}_{column}", "TABLE {0} (mbr BLOB)", call);
                break;
            case ("recovergeometrycolumn", [{ } table, { } column, ..]):
                MarkAsGeometry(table, column, type => type.Spelling is "point" or "multipoint");
                break;
            case ("createspatialindex" or "creatembrcache" or "recovergeometrycolumn", _):
                break;
            case ("dropgeotable", [{ } table, ..]) when arguments is [_] or [_, "0" or "1"]:
                DropTable(table);
                break;
            case ("dropgeotable" or "droptable", [{ } database, { } table, ..]):
                DropTable(IsMain(database) ? table : "");
                break;
            case ("renametable", [var database, { } table, { } name, ..]) when IsMain(database):
                TryRun($"ALTER TABLE {Quote(table)} RENAME TO {Quote(name)}", call);
                break;
            case ("renamecolumn", [var database, { } table, { } column, { } name, ..]) when IsMain(database):
                TryRun($"ALTER TABLE {Quote(table)} RENAME COLUMN {Quote(column)} TO {Quote(name)}", call);
                break;
            default:
                session.Log.ReportUnfollowed(
                    $"What this call of '{call.Name}' does to the schema is not followed. Write it out.", call.Span);
                break;
        }
    }

    /// <summary>The declared type is the shape without its axes. A column that is NOT NULL gets an empty default.</summary>
    private void AddColumn(string table, string column, string shape, bool isRequired, Call call)
    {
        var found = session.FindRelation(table, isTemporary: false);
        var type = Shape.Match(shape.ToUpperInvariant()).Groups[1].Value;
        if (found is null || type is "")
        {
            var cause = found is null ? $"there is no table '{table}'" : $"'{shape}' is no geometry type";
            session.Log.Report(SchemaRules.FailsWhenUsed, $"This returns 0 and adds no column, since {cause}.", call.Span);
            return;
        }

        TryRun($"ALTER TABLE main.{Quote(table)} ADD {Quote(column)} {type}{(isRequired ? " NOT NULL DEFAULT ''" : "")}", call);
        if (found.Find(column) is null)
        {
            MarkAsGeometry(table, column, _ => true);
        }
    }

    /// <summary>Says that a column holds geometries, which its declared type does not: POINT has the affinity of an integer.</summary>
    private void MarkAsGeometry(string table, string column, Func<DataType, bool> applies)
    {
        if (session.FindRelation(table, isTemporary: false) is { } found && found.Find(column) is { } state && applies(state.Type.Spelled))
        {
            session.Put(found.Replace(state with { Type = TypeRef.Of(state.Type.Spelled with { Kind = TypeKind.Extension }) }));
        }
    }

    private void MakeMetadata(Call call) =>
        Array.ForEach(Metadata, table => MakeAuxiliary(table.Name, $"CREATE TABLE {table.Name} ({table.Columns})", call));

    private void MakeIndex(string name, string definition, Call call) =>
        MakeAuxiliary(name, "CREATE " + definition.Replace("{0}", Quote(name)), call);

    private void MakeAuxiliary(string name, string sql, Call call)
    {
        if (session.FindRelation(name, isTemporary: false) is null)
        {
            TryRun(sql, call);
            if (session.FindRelation(name, isTemporary: false) is { } made)
            {
                session.Put(made with { IsAuxiliary = true });
            }
        }
    }

    private void DropTable(string name)
    {
        if (session.FindRelation(name, isTemporary: false) is { } table)
        {
            var indexes = table.Columns.SelectMany(column => session.Store.Named<RelationObject>($"idx_{table.Name}_{column.Name}"));
            new ObjectDropper(session).DropAll([table, .. indexes.Where(index => index.IsAuxiliary)]);
        }
    }

    private void TryRun(string sql, Call call)
    {
        var source = new SourceText(sql, session.Log.Locate(call.Span));
        var statements = new SqliteParser(source, new SqliteLexer(source).ReadAll(), new()).ParseStatements();
        session.TryQuietly(() => session.Log.In(source, () => statements.ForEach(apply)));
    }
}
