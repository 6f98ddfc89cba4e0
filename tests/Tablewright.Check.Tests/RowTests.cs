namespace Tablewright.Check.Tests;

/// <summary>Dapper's result types.</summary>
public sealed class RowTests
{
    [Theory]
    [InlineData("postgres", "TW5003", """
        db.Query<Row>("SELECT «title», id FROM book");
        § record Row(int Id, string Title);
        """)]
    [InlineData("postgres", "TW5003", """
        db.Query<Row>("SELECT «count(*)» AS total FROM book");
        § record Row(int Total);
        """)]
    [InlineData("sqlite", "TW5003", """
        db.Query<Row>("SELECT «count(*)» AS id FROM book");
        § record Row(int Id);
        """)]
    [InlineData("postgres", "TW5003", """
        db.Query<Row>("SELECT id, «title» FROM book");
        § record Row(int Id);
        """)]
    [InlineData("postgres", "TW5003", """
        db.Query<Row>("SELECT «author_id» FROM book");
        § record Row(int AuthorId);
        """)]
    [InlineData("postgres", "TW5003", """
        db.Query<Book, Author, int>("SELECT b.id, name FROM book b, author", (b, a) => 1, «splitOn: "born"»);
        § class Book { public int Id { get; set; } public int AuthorId { get; set; } public string Title { get; set; } = null!; }
        class Author { public int Id { get; set; } public string Name { get; set; } = null!; }
        """)]
    [InlineData("postgres", "TW5102", """
        db.Query<Row>("SELECT «key» FROM event");
        § class Row { public string? Key { get; set; } }
        """)]
    [InlineData("postgres", "TW5102", """db.Query<(int, DateTime)>("SELECT id, «author_id» FROM book");""")]
    [InlineData("postgres", "TW5102", """
        db.Query<Row>("SELECT «title» FROM book");
        § class Row { public int Title; }
        """)]
    [InlineData("sqlite", "TW5102", """db.ExecuteScalar<Guid>("SELECT «title» FROM book");""")]
    [InlineData("postgres", "TW5102", """
        var grid = db.QueryMultiple("DELETE FROM author; SELECT id FROM book; SELECT «at» FROM event");
        try { grid.Read<int>(); grid.Read<int>(); } finally { grid.Dispose(); }
        """)]
    [InlineData("postgres", "TW5103", """db.Query<int>("SELECT «pages» FROM book");""")]
    public Task A_row_that_Dapper_cannot_make_is_reported(string dialect, string id, string code) =>
        new UserProgram(Engine.Named(dialect), code).AssertWrongAsync(id);

    [Theory]
    [InlineData("TW5101", "0", """
        return db.QueryFirst<Book>("SELECT id, «author_id» FROM book").AuthorId;
        § class Book { public int Id { get; set; } public int AuthorId { get; set; } public string Title { get; set; } = null!; }
        """)]
    [InlineData("TW5101", "null", """
        return db.QueryFirst<Book>("SELECT «title» AS heading FROM book").Title;
        § class Book { public int Id { get; set; } public int AuthorId { get; set; } public string Title { get; set; } = null!; }
        """)]
    [InlineData("TW5101", "null", """
        return db.QueryFirst<Row>("SELECT «*» FROM author").Label;
        § class Row { public int Id { get; set; } public string? Label { get; set; } }
        """)]
    [InlineData("TW5101", "1", """return db.QueryFirst<(int, int)>("SELECT id, author_id, «title» FROM book").Item1;""")]
    [InlineData("TW5103", "0", """
        return db.QuerySingle<Row>("SELECT «pages» FROM book WHERE id = 2").Pages;
        § record Row(int Pages);
        """)]
    [InlineData("TW5103", "null", """
        return db.QuerySingle<Book>("SELECT «title» FROM author a LEFT JOIN book ON author_id = a.id WHERE a.id = 2").Title;
        § class Book { public int Id { get; set; } public int AuthorId { get; set; } public string Title { get; set; } = null!; }
        """)]
    public async Task What_Dapper_loses_without_a_word_is_a_warning(string id, string expected, string code)
    {
        var program = new UserProgram(Engine.Postgres, code);

        Assert.NotEmpty(await program.AssertReportsAsync(id));
        Assert.Equal(expected, await program.RunAsync());
    }

    [Theory]
    [InlineData("postgres", """
        DefaultTypeMap.MatchNamesWithUnderscores = true; db.Query<Book>("SELECT id, author_id FROM book");
        § class Book { public int Id { get; set; } public int AuthorId { get; set; } public string Title { get; set; } = null!; }
        """)]
    [InlineData("postgres", """
        db.Query<Row>("SELECT * FROM book");
        § class Row { public int Id { get; } public string? Title { get; private set; } public List<Row>? Others { get; set; } }
        """)]
    [InlineData("postgres", """
        db.Query<Row>("SELECT id, title FROM book");
        § class Row(string other) { private Row() : this("") { } private long id; internal string? TITLE; }
        """)]
    [InlineData("postgres", """
        db.Query<Row>("SELECT id, title, pages FROM book");
        § record Row(DayOfWeek Id, string Title, int? Pages);
        """)]
    [InlineData("postgres", """
        db.Query<Row>("SELECT title, id FROM book");
        § record struct Row(long Id, string Title);
        """)]
    [InlineData("postgres", """
        db.Query<Row>("SELECT title FROM book");
        § class Row { [ExplicitConstructor] public Row(int other) { } public string? Title { get; set; } }
        """)]
    [InlineData("postgres", """
        db.Query<int>("SELECT pages FROM book WHERE pages > 1"); db.Query<int>("SELECT coalesce(pages, 0) FROM book");
        """)]
    [InlineData("postgres", """
        db.ExecuteScalar<int>("SELECT pages FROM book WHERE id = 2"); db.QueryFirstOrDefault<string>("SELECT note FROM book");
        """)]
    [InlineData("postgres", """
        db.QuerySingle<int>("UPDATE book SET pages = 1 WHERE id = 1 RETURNING pages"); db.Query<int>("SELECT max(id) FROM book");
        """)]
    [InlineData("postgres", """
        db.Query<Row>("SELECT note FROM book");
        § class Row { public string Note { get; set; } = ""; }
        """)]
    [InlineData("postgres", """
        db.Query<Row>("SELECT note FROM book");§
        #nullable disable
        class Row { public string Note { get; set; } }
        """)]
    [InlineData("postgres", """
        db.Query<Author, Book, int>("SELECT a.id, name, b.id, title FROM author a LEFT JOIN book b ON author_id = a.id", (a, b) => 1);
        § class Book { public int Id { get; set; } public int AuthorId { get; set; } public string Title { get; set; } = null!; }
        class Author { public int Id { get; set; } public string Name { get; set; } = null!; }
        """)]
    [InlineData("postgres", """
        SqlMapper.AddTypeHandler(new Handler());
        db.Query<Row>("SELECT title FROM book"); db.Query<Name>("SELECT title FROM book");
        § class Name; record Row(Name Title);
        class Handler : SqlMapper.TypeHandler<Name>
        {
            public override Name Parse(object value) => new();
            public override void SetValue(IDbDataParameter parameter, Name? value) { }
        }
        """)]
    [InlineData("postgres", """
        SqlMapper.SetTypeMap(typeof(Book), new CustomPropertyTypeMap(typeof(Book), (type, _) => type.GetProperty("Title")!));
        db.Query<Book>("SELECT name FROM author");
        § class Book { public int Id { get; set; } public int AuthorId { get; set; } public string Title { get; set; } = null!; }
        """)]
    [InlineData("postgres", """
        using var grid = db.QueryMultiple("SELECT id FROM book; SELECT at FROM event");
        if (flag) grid.Read<int>();
        grid.Read<DateTime>();
        """)]
    [InlineData("sqlite", """
        db.Query<Row>("SELECT id, title FROM book");
        § record Row(long Id, string Title);
        """)]
    [InlineData("postgres", """
        db.Query<int>("SELECT pages FROM book WHERE abs(pages) > 1"); db.Query<int>("SELECT pages FROM book GROUP BY 1 HAVING pages > 1");
        """)]
    [InlineData("postgres", """
        db.Query<int>("SELECT a.id FROM book b LEFT JOIN author a ON a.id = author_id WHERE name = '' OR born = 1");
        """)]
    [InlineData("postgres", """
        db.Query<int, Row, int>("SELECT id, '' AS split, title FROM book", (a, b) => a, splitOn: "split");
        § class Row { public string? Title { get; set; } }
        """)]
    public Task What_Dapper_reads_rightly_is_not_reported(string dialect, string code) =>
        new UserProgram(Engine.Named(dialect), code).AssertRightAsync();

    [Theory]
    [InlineData(OutputKind.DynamicallyLinkedLibrary, "", 0)]
    [InlineData(OutputKind.DynamicallyLinkedLibrary, "TablewrightMatchUnderscores=false", 1)]
    [InlineData(OutputKind.ConsoleApplication, "TablewrightMatchUnderscores=true", 0)]
    public async Task The_host_of_a_library_may_match_underscores(OutputKind kind, string properties, int findings)
    {
        const string Code = """db.Query<Row>("SELECT author_id FROM book"); § class Row { public int AuthorId { get; set; } }""";

        var found = await new UserProgram(Engine.Postgres, Code) { Kind = kind, Properties = properties }.AnalyzeAsync();

        Assert.Equal(findings, found.Count);
    }
}
