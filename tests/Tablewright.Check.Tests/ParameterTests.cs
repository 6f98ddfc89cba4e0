namespace Tablewright.Check.Tests;

/// <summary>Dapper's parameter object.</summary>
public sealed class ParameterTests
{
    [Theory]
    [InlineData("postgres", "TW5001", """db.Query("SELECT id FROM book WHERE title = «@title»", new { name });""")]
    [InlineData("sqlite", "TW5001", """db.Query("SELECT id FROM book WHERE id = «@id»");""")]
    [InlineData("sqlite", "TW5001", """db.Query("SELECT id FROM book WHERE id = «@Id»", new { id });""")]
    [InlineData("sqlite", "TW5001", """
        db.Execute("UPDATE book SET note = «@Note» WHERE id = @Id", new List<Book> { new() });
        § class Book { public int Id { get; set; } public int AuthorId { get; set; } public string Title { get; set; } = null!; }
        """)]
    [InlineData("sqlite", "TW5001", """
        db.Query("SELECT «@Size»", new Filter());
        § class Filter { public int Size = 1; }
        """)]
    [InlineData("sqlite", "TW5001", """
        var values = new DynamicParameters(new { id }); values.Add("@name", name);
        db.Query("SELECT @id, @name, «@flag»", values);
        """)]
    [InlineData("postgres", "TW5002", """db.Query("SELECT title FROM book WHERE id IN «@ids»", new { ids });""")]
    [InlineData("sqlite", "TW5002", """db.Query("SELECT title FROM book WHERE id IN («@ids»)", new { ids });""")]
    [InlineData("mysql", "TW5002", """db.Query("SELECT title FROM book WHERE id IN «@id»", new { id });""")]
    [InlineData("postgres", "TW4007", """db.Query("SELECT at FROM event WHERE «key = @name»", new { name });""")]
    [InlineData("postgres", "TW4007", """db.Execute("UPDATE event SET data = «@name»", new { name });""")]
    public Task A_parameter_that_Dapper_cannot_fill_is_reported(string dialect, string id, string code) =>
        new UserProgram(Engine.Named(dialect), code).AssertWrongAsync(id);

    [Theory]
    [InlineData("postgres", """db.Query("SELECT '@a' /* @b */ FROM book WHERE id = @ID -- @c", new { id, name });""")]
    [InlineData("postgres", """
        db.Execute("UPDATE event SET data = @json::jsonb, tags = @tags WHERE key = @key", new { json = "1", tags = new[] { name }, key });
        """)]
    [InlineData("postgres", """
        db.Query("SELECT 1 FROM book WHERE id = @big AND title = ANY(@names)", new { big = 1L, names = new List<string>() });
        """)]
    [InlineData("sqlite", """
        Base values = new Derived(); db.Query("SELECT @More", values);
        § class Base; class Derived : Base { public int More => 1; }
        """)]
    [InlineData("sqlite", """
        db.Query("SELECT @More", new Derived());
        § class Base { public int More => 1; } class Derived : Base;
        """)]
    [InlineData("sqlite", """object values = new { id }; db.Query("SELECT @id", values);""")]
    [InlineData("sqlite", """db.Query("SELECT @id", new Dictionary<string, object> { ["id"] = id });""")]
    [InlineData("sqlite", """
        var values = new DynamicParameters(); Fill(values); db.Query("SELECT @id", values);
        § static void Fill(DynamicParameters values) => values.Add("id", 1);
        """)]
    [InlineData("sqlite", """var values = new DynamicParameters(); values.Add(name, 1); db.Query("SELECT @Emma", values);""")]
    [InlineData("sqlite", """db.Query("SELECT title FROM book WHERE id = {=ID} OR id IN (@id)", new { id });""")]
    public Task A_parameter_that_has_a_value_is_not(string dialect, string code) =>
        new UserProgram(Engine.Named(dialect), code).AssertRightAsync();
}
