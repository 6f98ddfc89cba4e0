namespace Tablewright.Check.Tests;

/// <summary>How far strings are followed, and what is still certain about one that is put together at run time.</summary>
public sealed class StringTests
{
    [Theory]
    [InlineData("sqlite", "TW4003", """db.Query("SELECT\t\u0069d, \"title\", «titel»\nFROM book");""")]
    [InlineData("sqlite", "TW4003", """
        db.Query(@"SELECT ""title"",
            «titel» FROM book");
        """)]
    [InlineData("sqlite", "TW4003", """"
        db.Query("""
            SELECT title,
        
                «titel» FROM book
            """);
        """")]
    [InlineData("sqlite", "TW4003", """"
        const string Table = "book";
        db.Query($$"""
            SELECT '{}' FROM {{Table}}
              WHERE «titel» = 1
            """);
        """")]
    [InlineData("sqlite", "TW4003", """
        db.Query($"SELECT '{{}}', {Columns}, id " + "FROM " + nameof(book));
        § const string Columns = "title, «titel»"; static int book;
        """)]
    [InlineData("sqlite", "TW4003", """
        db.Query(Select + Where + Order());
        § static readonly string Select = "SELECT id FROM book" + Environment.NewLine;
        static string Where => "WHERE id > " + (int)DayOfWeek.Monday;
        static string Order() { return " ORDER BY «titel»"; }
        """)]
    [InlineData("sqlite", "TW4003", """
        new Store().Read(db);
        § class Store
        {
            private readonly string _sql;
            public Store() { _sql = "SELECT «titel» FROM book"; }
            public void Read(DbConnection db) => db.Query(_sql);
        }
        """)]
    [InlineData("sqlite", "TW4003", """
        var sql = "SELECT id FROM book"; db.Query(sql);
        if (flag) { sql = "SELECT «titel» FROM book"; db.Query(sql); }
        """)]
    [InlineData("sqlite", "TW4003", """
        var sql = "SELECT id FROM book WHERE 1 = 1";
        if (id > 0) sql += " AND «titel» = @name";
        if (flag) sql += " AND pages > 1";
        db.Query(sql, new { name });
        """)]
    [InlineData("sqlite", "TW4003", """
        var sql = new StringBuilder("SELECT id FROM book").AppendLine();
        if (flag) sql.Append("WHERE ").Append($"«titel» = 1");
        db.Query(sql.ToString());
        """)]
    [InlineData("sqlite", "TW4003", """
        db.Query("SELECT id FROM book ORDER BY " + id switch { 0 => "title", 1 => "«titel»", _ => throw new Exception() });
        """)]
    [InlineData("sqlite", "TW4003", """db.Query(string.Format("SELECT {0}, «titel» FROM {1}", "id", "book"));""")]
    [InlineData("sqlite", "TW4003", """var sql = "SELECT «titel» FROM book"; await Task.Run(() => db.Query(sql));""")]
    [InlineData("sqlite", "TW4003", """
        var sql = "SELECT «titel» FROM book WHERE id = 0";
        foreach (var each in ids) sql += " OR id = 1";
        db.Query(sql);
        """)]
    [InlineData("postgres", "TW4003", """
        var where = name.Length > 0 ? name[..0] : name; db.Query($"SELECT b.«titel» FROM book b {where} ORDER BY 1");
        """)]
    [InlineData("postgres", "TW4003", """db.Query($"SELECT «titel» FROM book WHERE id = 1 ORDER BY id {name[..0]}");""")]
    [InlineData("postgres", "TW4003", """db.Query($"SELECT «titel» FROM {name.Replace("Emma", "public")}.book");""")]
    [InlineData("sqlite", "TW4003", """
        db.Query($"SELECT x.born, name, b.«titel» FROM {name.Replace("Emma", "author")} x JOIN book b");
        """)]
    [InlineData("sqlite", "TW4003", """
        db.Query($"SELECT x.born, b.«titel» FROM {name.Replace("Emma", "author x")} JOIN book b");
        """)]
    [InlineData("sqlite", "TW4003", """
        db.Query(string.Join(" ", "SELECT «titel»", "FROM book"));
        """)]
    public Task A_fault_is_reported_at_its_place_in_the_string(string dialect, string id, string code) =>
        new UserProgram(Engine.Named(dialect), code).AssertWrongAsync(id);

    [Theory]
    [InlineData("sqlite", """var sql = "SELECT titel FROM"; sql = "SELECT title FROM book"; db.Query(sql);""")]
    [InlineData("sqlite", """
        var sql = "SELECT titel FROM"; Mend(ref sql); db.Query(sql);
        § static void Mend(ref string sql) => sql = "SELECT 1";
        """)]
    [InlineData("sqlite", """var sql = "SELECT titel FROM"; Action mend = () => sql = "SELECT 1"; mend(); db.Query(sql);""")]
    [InlineData("sqlite", """var sql = "SELECT titel FROM"; Action read = () => db.Query(sql); sql = "SELECT 1"; read();""")]
    [InlineData("sqlite", """var sql = "SELECT titel FROM"; try { sql = "SELECT 1"; } finally { db.Query(sql); }""")]
    [InlineData("sqlite", """
        var sql = "SELECT titel FROM"; foreach (var each in ids) { if (each > 1) db.Query(sql); sql = "SELECT 1"; }
        """)]
    [InlineData("sqlite", """var sql = "SELECT 1"; if (!flag) { sql = "SELECT titel FROM"; return sql; } db.Query(sql);""")]
    [InlineData("sqlite", """
        Sql = "SELECT 1"; db.Query(Sql);
        § static string Sql = "SELECT titel FROM";
        """)]
    [InlineData("sqlite", """db.Query("SELECT @column FROM book".Replace("@column", "title"));""")]
    [InlineData("sqlite", """
        var sql = new StringBuilder("SELECT titel FROM book"); sql.Replace("titel", "title"); db.Query(sql.ToString());
        """)]
    [InlineData("sqlite", """
        var sql = new StringBuilder("SELECT id, name FROM book"); Join(sql); db.Query(sql.ToString().Replace("id, ", ""));
        § static void Join(StringBuilder sql) => sql.Append(", author");
        """)]
    [InlineData("sqlite", """
        var sql = "SELECT title" + (flag ? ", name" : "") + " FROM book";
        if (flag) sql += " JOIN author a ON a.id = author_id";
        db.Query(sql);
        """)]
    [InlineData("sqlite", """
        var order = "";
        if (id == 1) order = "title"; else if (id == 2) order = "pages";
        db.Query("SELECT id FROM book ORDER BY " + order);
        """)]
    [InlineData("sqlite", """db.Query($"SELECT {(flag ? "born" : "pages")} FROM {(flag ? "author" : "book")}");""")]
    [InlineData("sqlite", """
        var join = name.Replace("Emma", "JOIN author a ON a.id = author_id"); db.Query($"SELECT name, a.born FROM book {join}");
        """)]
    [InlineData("sqlite", """
        var items = name.Replace("Emma", "count(*) AS total"); db.Query($"SELECT {items} FROM book ORDER BY total");
        """)]
    [InlineData("sqlite", """
        var end = name.Replace("Emma", "ok"); db.Query($"SELECT title FROM bo{end}"); db.Query("SELECT title FROM bo" + end);
        """)]
    [InlineData("sqlite", """var with = name.Replace("Emma", "WITH few AS (SELECT 1 n) "); db.Query(with + "SELECT n FROM few");""")]
    [InlineData("sqlite", """db.Query($"SELECT title FROM book WHERE id = @p{id}", new { p1 = 1 });""")]
    [InlineData("sqlite", """
        var column = "error"; if (flag) column = "title"; if (id > 1) column = "pages"; db.Query($"SELECT {column} FROM book");
        """)]
    [InlineData("sqlite", """
        var table = id switch { 1 => "book", _ => "none" }; if (table != "none") db.Query($"SELECT id FROM {table}");
        """)]
    public Task What_depends_on_the_running_program_is_not_reported(string dialect, string code) =>
        new UserProgram(Engine.Named(dialect), code).AssertRightAsync();
}
