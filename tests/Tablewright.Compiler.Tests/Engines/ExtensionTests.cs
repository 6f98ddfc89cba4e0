using Tablewright.Compiler.Model;

namespace Tablewright.Compiler.Tests.Engines;

/// <summary>
/// The test servers have no extensions of others. Beside each script in Scripts/extensions are the columns that it gave with the real
/// one: PostGIS 3.3.2, pg_partman 4.7.2, pgvector 0.8.7, TimescaleDB 2.23 and SpatiaLite 5.0.1. The rest follows their manuals.
/// </summary>
public sealed class ExtensionTests
{
    private const string Ping = "CREATE TABLE ping (sent date NOT NULL) PARTITION BY RANGE (sent);";
    private const string Gust = "CREATE TABLE gust (seen timestamptz NOT NULL, knots real);";

    public static TheoryData<string> Names() =>
        [.. Directory.GetFiles(Path.Combine(Folders.Scripts, "extensions"), "*.sql").Select(file => Path.GetFileName(file)[..^4])];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_script_gives_the_columns_that_the_extension_gave(string name)
    {
        var path = Path.Combine(Folders.Scripts, "extensions", name);

        var catalog = Compile(name.Split('.')[0], File.ReadAllText(path + ".sql")).Clean();

        Facts.AssertSame([.. File.ReadLines(path + ".txt")], ColumnsOf(catalog), name);
    }

    [Theory]
    [InlineData("create_parent('public.ping', 'sent', '1 day')", true, true)]
    [InlineData("create_partition(p_parent_table => 'public.ping', p_control => 'sent', p_interval => '1 day')", true, true)]
    [InlineData("create_parent('public.ping', 'sent', '1 day', 'range', 'none', 4, NULL, false)", true, false)]
    [InlineData("create_parent('public.ping', 'sent', '1 day', p_template_table := 'false', p_default_table := false)", false, false)]
    public void Version_5_of_pg_partman_makes_the_tables_that_it_is_asked_for(string call, bool hasTemplate, bool hasDefault)
    {
        SchemaCompilation Altering(string table) => Compile(OnPostgres, $"{Ping} SELECT partman.{call}; CREATE INDEX ON {table} (sent);");

        Assert.Equal(hasTemplate, Altering("partman.template_public_ping").Diagnostics.Count == 0);
        Assert.Equal(hasDefault, Altering("ping_default").Diagnostics.Count == 0);
        Assert.Equal("ping(sent)", Altering("ping").Clean().Outline());
    }

    [Fact]
    public void A_continuous_aggregate_is_typed_where_the_host_has_installed_TimescaleDB()
    {
        var catalog = Compile(OnPostgres, Gust + """
            CREATE MATERIALIZED VIEW hourly WITH (timescaledb.continuous, timescaledb.materialized_only = false) AS
            SELECT time_bucket('1 hour', seen) AS hour, last(knots, seen) FROM gust GROUP BY 1 WITH NO DATA;
            SELECT add_continuous_aggregate_policy('hourly', start_offset => NULL, end_offset => '1 h', schedule_interval => '1 h');
            ALTER MATERIALIZED VIEW hourly SET (timescaledb.compress = true);
            ALTER TABLE gust SET (timescaledb.compress, timescaledb.compress_orderby = 'seen DESC');
            CREATE INDEX ON hourly (hour) WITH (timescaledb.transaction_per_chunk);
            COMMENT ON VIEW hourly IS 'By the hour';
            CALL refresh_continuous_aggregate('hourly', NULL, NULL);
            CREATE EXTENSION IF NOT EXISTS timescaledb;
            """).Clean();

        var columns = catalog.Relations.Single(relation => relation.Name.Name == "hourly").Columns;
        Assert.Equal(["timestamp with time zone", "real"], columns.Select(column => column.Type.Spelling));
    }

    [Fact]
    public void The_files_may_define_what_an_older_version_lacks()
    {
        var catalog = Compile(OnPostgres, """
            CREATE EXTENSION vector;
            CREATE FUNCTION l2_normalize(vector) RETURNS vector LANGUAGE sql AS 'SELECT $1';
            """).Clean();

        Assert.Equal("l2_normalize", Assert.Single(catalog.Routines).Name.Name);
    }

    [Fact]
    public void A_vec0_table_has_its_columns_and_no_shadow_tables()
    {
        var catalog = Compile(OnSqlite, """
            CREATE VIRTUAL TABLE doc USING VEC0(
                id text primary key, e FLOAT [ 3 ] distance_metric=cosine, q int8[3], b bit[8], owner integer partition key,
                genre text, ok boolean, score float, +body text, chunk_size=8);
            CREATE VIRTUAL TABLE plain USING vec0(e f32[2]);
            CREATE TABLE IF NOT EXISTS "plain_vector_chunks00" (rowid PRIMARY KEY, vectors BLOB NOT NULL);
            CREATE TABLE IF NOT EXISTS "doc_metadatatext00" (rowid PRIMARY KEY, data TEXT);
            CREATE TABLE IF NOT EXISTS "plain_info" (key TEXT PRIMARY KEY, value ANY);
            CREATE VIEW found AS
            SELECT *, distance, vec_to_json(e) AS doc, vec_distance_l2(e, e) AS l2 FROM plain WHERE e MATCH '' AND k = 1;
            """).Clean();

        string[] expected =
        [
            "doc.id text not null", "doc.e float[3] not null", "doc.q int8[3] not null", "doc.b bit[8] not null", "doc.owner integer",
            "doc.genre text not null", "doc.ok boolean not null", "doc.score real not null", "doc.body text",
            "found.rowid integer", "found.e float[2]", "found.distance real", "found.doc text", "found.l2 real",
            "plain.rowid integer not null", "plain.e float[2] not null",
        ];
        Assert.Equal(expected, ColumnsOf(catalog));
    }

    [Fact]
    public void The_functions_of_SpatiaLite_are_typed()
    {
        var catalog = Compile(OnSqlite, """
            SELECT InitSpatialMetadata();
            CREATE TABLE t (id INTEGER PRIMARY KEY, g BLOB);
            CREATE VIEW v AS SELECT ST_X(g) AS x, AsText(g) AS wkt, ST_Within(g, g) AS inside, Buffer(g, 1) AS around FROM t;
            CREATE VIEW w AS SELECT id, ST_Union(g) AS whole FROM t;
            """).Clean();

        Assert.Equal(["v.x real", "v.wkt text", "v.inside integer", "v.around blob"], ColumnsOf(catalog).Where(line => line[0] == 'v'));
        Assert.True(catalog.Relations[^1].Columns[0].IsNullable);
    }

    [Fact]
    public void A_table_of_an_attached_database_hides_none_of_the_files_own()
    {
        var result = Compile(OnSqlite, """
            ATTACH 'old.db' AS old; CREATE TABLE t (a); CREATE TABLE old.t (b); ALTER TABLE t ADD c; ALTER TABLE old.t ADD d;
            """);

        Assert.Equal("t(a, c)", result.Catalog.Outline());
    }

    [Theory]
    [InlineData(OnSqlite, "ATTACH 'log.db' AS log; CREATE TABLE log.«a» (x); CREATE TABLE log.b (x); CREATE TABLE log.c (x); DROP TABLE c;",
        "TW1104: The generated code reaches only the database of its connection, so what the attached database 'log' holds is left out: "
        + "'a', 'b'. Give each database its own schema files.")]
    [InlineData(OnSqlite, "SELECT «AddGeometryColumn('t', 'g', 4326, 'POINT')»;",
        "TW1104: This returns 0 and adds no column, since there is no table 't'.")]
    [InlineData(OnSqlite, "SELECT «AddGeometryColumn(name, 'g', 4326, 'POINT')» FROM sqlite_master;",
        "TW1101: What this call of 'AddGeometryColumn' does to the schema is not followed. Write it out.")]
    [InlineData(OnSqlite, "CREATE VIEW v AS SELECT «distance(1, 2)» AS d;",
        "TW1102: The type of 'v.d' cannot be inferred. Add a cast, as in CAST(... AS text).")]
    [InlineData(OnSqlite, "CREATE VIRTUAL TABLE t USING vec0(e «vector»[3]);",
        "TW1009: A vec0 table has no type 'vector'. Use float[N], int8[N], bit[N], integer, float, boolean, text or blob.")]
    [InlineData(OnPostgres, "CREATE TABLE t (n text); SELECT «AddGeometryColumn(n, 'g', 4326, 'POINT', 2)» FROM t;",
        "TW1101: What 'addgeometrycolumn' does to the schema is not followed, since the files do not tell its arguments. "
        + "Write the DDL out.")]
    [InlineData(OnPostgres, "CREATE EXTENSION timescaledb; CREATE VIEW v AS SELECT * FROM «timescaledb_information.data_nodes»;",
        "TW1103: 'timescaledb_information.data_nodes' is not among the known objects of the extension timescaledb, "
        + "so what needs it is left out.")]
    public void What_is_left_out_is_reported(string dialect, string sql, string expected) =>
        Marked.AssertDiagnostic(dialect, sql, expected);

    /// <summary>Engines do not know whether the column of a view can be null.</summary>
    private static List<string> ColumnsOf(Catalog catalog) =>
    [
        .. from relation in catalog.Relations
           from column in relation.Columns
           let nulls = relation.Kind == RelationKind.Table && !column.IsNullable ? " not null" : ""
           select $"{relation.Name.Name}.{column.Name} {column.Type.Spelling}{nulls}",
    ];
}
