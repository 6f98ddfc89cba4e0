namespace Tablewright.Check.Tests;

/// <summary>Which calls send SQL, and how each library spells its parameters.</summary>
public sealed class CallTests
{
    [Theory]
    [InlineData("postgres", "TW4003", """db.Query("SELECT «titel» FROM book");""")]
    [InlineData("postgres", "TW4003", """await db.ExecuteAsync(new CommandDefinition("UPDATE book SET «titel» = @name", new { name }));""")]
    [InlineData("sqlite", "TW4003", """
        ((IDbConnection)db).ExecuteScalar<int>(param: new { id }, sql: "SELECT «page» FROM book WHERE id = @id");
        """)]
    [InlineData("mysql", "TW4002", """
        db.Execute("DELETE FROM book; DELETE FROM «books»");
        """)]
    [InlineData("postgres", "TW4003", """
        new NpgsqlCommand("SELECT «titel» FROM book WHERE id = $1", db) { Parameters = { new() { Value = 1 } } }.ExecuteScalar();
        """)]
    [InlineData("sqlite", "TW4003", """
        DbCommand command = db.CreateCommand(); command.CommandText = "SELECT b.«titel» FROM book b"; command.ExecuteScalar();
        """)]
    [InlineData("mysql", "TW4003", """
        new MySqlCommand { Connection = db, CommandText = "INSERT INTO book (id, «titel») VALUES (3, 'a')" }.ExecuteNonQuery();
        """)]
    [InlineData("postgres", "TW4003", """
        NpgsqlDataSource.Create(db.ConnectionString).CreateCommand("SELECT «titel» FROM book").ExecuteScalar();
        """)]
    [InlineData("postgres", "TW4003", """new NpgsqlBatch(db) { BatchCommands = { new("SELECT «titel» FROM book") } }.ExecuteNonQuery();""")]
    [InlineData("postgres", "TW4003", """db.BeginBinaryImport("COPY book (id, «titel») FROM STDIN (FORMAT BINARY)");""")]
    [InlineData("postgres", "TW4003", """db.BeginTextExport("COPY (SELECT «titel» FROM book) TO STDOUT");""")]
    [InlineData("sqlite", "TW4003", """
        new Shop(db).Books.FromSql($"SELECT * FROM book WHERE «titel» = {name}").ToList();
        § class Shop(DbConnection db) : DbContext
        {
            public DbSet<Book> Books => Set<Book>();
            protected override void OnConfiguring(DbContextOptionsBuilder options) => options.UseSqlite(db);
        }
        class Book { public int Id { get; set; } public string Title { get; set; } = ""; }
        """)]
    [InlineData("sqlite", "TW4003", """
        new Shop(db).Database.ExecuteSqlRaw("UPDATE book SET note = {0} WHERE «titel» = {1}", name, name);
        § class Shop(DbConnection db) : DbContext
        {
            public DbSet<Book> Books => Set<Book>();
            protected override void OnConfiguring(DbContextOptionsBuilder options) => options.UseSqlite(db);
        }
        class Book { public int Id { get; set; } public string Title { get; set; } = ""; }
        """)]
    [InlineData("sqlite", "TW4003", """
        new Shop(db).Database.SqlQuery<int>($"SELECT «page» AS Value FROM book WHERE id = {id}").ToList();
        § class Shop(DbConnection db) : DbContext
        {
            public DbSet<Book> Books => Set<Book>();
            protected override void OnConfiguring(DbContextOptionsBuilder options) => options.UseSqlite(db);
        }
        class Book { public int Id { get; set; } public string Title { get; set; } = ""; }
        """)]
    [InlineData("postgres", "TW4003", """
        Count(db, "SELECT count(«titel») FROM book WHERE id = :id");
        § static int Count(DbConnection db, [StringSyntax("SQL")] string text) => db.ExecuteScalar<int>(text, new { id = 1 });
        """)]
    [InlineData("postgres", "TW4003", """
        Send(db, "DELETE FROM book WHERE «titel» = ''");
        § class SqlAttribute : Attribute;
        static int Send(DbConnection db, [Sql] string text) => db.Execute(text);
        """)]
    [InlineData("postgres", "TW4001", """db.Query("SELECT title FROM book WHERE «ORDER» BY id");""")]
    [InlineData("postgres", "TW4004", """db.Query("SELECT «id» FROM book JOIN author ON author.id = author_id");""")]
    [InlineData("postgres", "TW4005", """db.Query("SELECT «lowr»(title) FROM book");""")]
    [InlineData("postgres", "TW4009", """db.Query("SELECT «title», count(*) FROM book GROUP BY pages");""")]
    [InlineData("sqlite", "TW4102", """db.Execute("INSERT INTO «book» (id, author_id) VALUES (9, 1)");""")]
    [InlineData("postgres", "TW4003", """db.Query("SELECT «copys» FROM stock");""")]
    [InlineData("postgres", "TW4003", """
        new NpgsqlCommand("SELECT «titel» FROM books_of($1)", db) { Parameters = { new() { Value = 1 } } }.ExecuteScalar();
        """)]
    [InlineData("postgres", "TW4003", """
        db.Query("SELECT * FROM book b, unnest(@days) WHERE b.«titel» = 1", new { days = new DateTime[0] });
        """)]
    [InlineData("postgres", "TW4003", """
        db.Execute("CALL pick()"); db.Query("SELECT n, chosen.n FROM chosen JOIN book b ON b.«titel» = n");
        """)]
    public Task A_fault_is_found_in_each_call_that_sends_SQL(string dialect, string id, string code) =>
        new UserProgram(Engine.Named(dialect), code).AssertWrongAsync(id);

    [Theory]
    [InlineData("postgres", """
        db.Query("SELECT title::text, (ARRAY[1, 2])[1:pages] FROM book WHERE id=:id AND pages<@id OR ARRAY[id]<@ARRAY[:id]", new { id });
        """)]
    [InlineData("postgres", """
        var values = new { now = DateTime.UtcNow, age = TimeSpan.Zero };
        db.Query("SELECT * FROM event WHERE at > @now - interval '1 day' AND @now - at < @age", values);
        """)]
    [InlineData("postgres", """
        var command = new NpgsqlCommand("SELECT @a + @b, concat(title, @a), x FROM book, unnest(@ids) x WHERE @a IS NULL", db);
        command.Parameters.AddRange(new NpgsqlParameter[] { new("a", 1), new("b", 2), new("ids", ids) });
        command.ExecuteScalar();
        """)]
    [InlineData("postgres", """
        db.Query("SELECT title FROM book WHERE id = ANY(@ids) AND pages > {=id} LIMIT @id", new { ids, id });
        """)]
    [InlineData("postgres", """db.Query("SELECT copies FROM stock JOIN book ON id = book_id");""")]
    [InlineData("postgres", """
        db.Execute("SET LOCAL lock_timeout = 100; LOCK TABLE book; TRUNCATE book; SELECT pg_advisory_xact_lock(1);");
        """)]
    [InlineData("postgres", """
        db.Execute("CREATE TEMP TABLE picked (n integer)"); db.Query("SELECT n FROM picked JOIN book ON id = n");
        """)]
    [InlineData("postgres", """db.Execute("ALTER TABLE book ADD extra int"); db.Query("SELECT extra FROM book");""")]
    [InlineData("postgres", """db.Query("SELECT relname, table_name FROM pg_class, information_schema.tables LIMIT 1");""")]
    [InlineData("postgres", """db.BeginTextExport("COPY book (id, title) TO STDOUT").Dispose();""")]
    [InlineData("postgres", """if (!flag) db.Query("SELECT scriptname FROM schemaversions; SELECT id FROM hangfire.job");""")]
    [InlineData("postgres", """
        if (!flag) { db.Execute("tidy_up"); db.Execute("shop.tidy up", commandType: CommandType.StoredProcedure); }
        """)]
    [InlineData("postgres", """if (!flag) db.Query("SELECT title FROM {schema}.book");""")]
    [InlineData("postgres", """if (!flag) new Microsoft.Data.Sqlite.SqliteConnection().Query("SELECT name FROM sqlite_master");""")]
    [InlineData("postgres", """
        DbConnection other = new Microsoft.Data.Sqlite.SqliteConnection();
        if (!flag) other.Query("SELECT ifnull(name, 1) FROM cache");
        """)]
    [InlineData("postgres", """
        Where("titel = 1"); Log("SELECT titel FROM book");
        § static void Where([StringSyntax("sql")] string part) { }
        static void Log(string sql) { }
        """)]
    [InlineData("postgres", """§ class SecondMigration { void Up(DbConnection db) => db.Execute("UPDATE book SET heading = 1"); }""")]
    [InlineData("sqlite", """
        db.Query("SELECT title FROM book WHERE id IN @ids AND id NOT IN @none AND title = $name", new { ids, none = new int[0], name });
        """)]
    [InlineData("sqlite", """
        db.CreateFunction("slug", (string text) => text); db.Query("SELECT slug(title) FROM book; PRAGMA user_version");
        """)]
    [InlineData("sqlite", """
        var command = db.CreateCommand();
        command.CommandText = "SELECT title, count(*) FROM book WHERE";
        command.CommandText += " id = 1";
        command.ExecuteScalar();
        """)]
    [InlineData("sqlite", """
        new Shop(db).Database.ExecuteSql($"UPDATE book SET note = '{{}}' || {name} WHERE id = {id}");
        § class Shop(DbConnection db) : DbContext
        {
            public DbSet<Book> Books => Set<Book>();
            protected override void OnConfiguring(DbContextOptionsBuilder options) => options.UseSqlite(db);
        }
        class Book { public int Id { get; set; } public string Title { get; set; } = ""; }
        """)]
    [InlineData("mysql", """db.Query("SELECT title FROM book WHERE id IN @ids AND id = ?id LIMIT @id", new { ids, id });""")]
    [InlineData("mysql", """db.Execute("SET @n = 0"); db.Query("SELECT @n + @id, @m := 2, @m, @@version FROM book", new { id });""")]
    [InlineData("postgres", """
        db.Execute("CALL pick()"); db.Query("SELECT n FROM chosen");
        """)]
    [InlineData("postgres", """
        db.Query("SELECT s.day FROM (SELECT * FROM unnest(@days) day) s", new { days = new DateTime[0] });
        """)]
    [InlineData("postgres", """
        db.Execute("UPDATE event SET mood = @mood", new { mood = "sad" });
        """)]
    [InlineData("postgres", """
        db.Execute("CALL pick(); INSERT INTO chosen (n) SELECT id FROM book; UPDATE chosen SET n = 1; DELETE FROM chosen WHERE n = 2");
        """)]
    [InlineData("mysql", """
        db.Query("CALL twice(@id, @doubled); SELECT @doubled", new { id }); db.Query("SELECT seq FROM seq_1_to_3");
        """)]
    [InlineData("sqlite", """
        db.Query("SELECT count(*) FROM search_data");
        """)]
    [InlineData("sqlite", """
        if (db.Query("SELECT 1 FROM pragma_table_info('book') WHERE name = 'heading'").Any()) db.Query("SELECT heading FROM book");
        """)]
    [InlineData("sqlite", """
        § class Shop : DbContext
        {
            public DbSet<Exception> Logs => Set<Exception>();
            void Start() { Database.EnsureCreated(); Database.ExecuteSqlRaw("DELETE FROM Logs"); }
        }
        """)]
    public Task What_the_driver_accepts_is_not_reported(string dialect, string code) =>
        new UserProgram(Engine.Named(dialect), code).AssertRightAsync();
}
