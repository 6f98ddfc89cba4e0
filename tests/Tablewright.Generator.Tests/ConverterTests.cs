namespace Tablewright.Generator.Tests;

public sealed class ConverterTests
{
    private const string Schema = """
        CREATE DOMAIN email AS text;
        CREATE TYPE mood AS ENUM ('up');
        CREATE TABLE author (code integer PRIMARY KEY, mail email, others email[], mood mood, note varchar(9));
        ALTER TABLE author RENAME code TO id;
        CREATE TABLE pen_name (author_id integer PRIMARY KEY REFERENCES author, parent integer REFERENCES pen_name);
        """;

    private const string Id = "public readonly record struct Id(int Value);";
    private const string Body = "() : SqlConverter<Id, int>(id => id.Value, value => new(value));";

    [Fact]
    public void Foreign_keys_follow_the_column_that_they_refer_to()
    {
        var build = Build($"""[MapsColumn("public.author.id")] class Ids{Body}""").IsClean();

        Assert.Equal("required Id", build.TypeOf("PenNameRecord", "AuthorId"));
        Assert.Equal("Column<Id?>", build.TypeOf("PenNameTable", "Parent"));
    }

    [Fact]
    public void A_type_converter_reaches_domains_array_items_and_generated_types()
    {
        var build = Build("""
            [MapsType("email"), MapsType("character varying")]
            class Mails() : SqlConverter<Uri, string>(uri => uri.ToString(), text => new(text));
            [MapsType("mood")] class Moods() : SqlConverter<bool, Mood>(_ => Mood.Up, _ => true);
            """).IsClean();

        Assert.Equal(
            ["required int", "required Uri?", "required Uri[]?", "required bool?", "required Uri?"],
            build.Members("AuthorRecord").Select(name => build.TypeOf("AuthorRecord", name)));
    }

    [Fact]
    public void A_converter_ends_the_warning_about_a_type_without_a_mapping() =>
        TestProject.Postgres("CREATE EXTENSION vector; CREATE TABLE t (v vector(3));")
            .Code("""[MapsType("vector")] class Vectors : DriverConverter<float[]>;""").Build().IsClean();

    [Theory]
    [InlineData($"""[MapsColumn("author.idd")] class C{Body}""", "TW2005: The schema has no column 'author.idd'.")]
    [InlineData($"""[MapsColumn("author.code")] class C{Body}""", "TW2005: The column 'author.code' is now 'author.id'.")]
    [InlineData($"""[MapsType("vector")] class C{Body}""", "TW2005: Nothing in the schema has the type 'vector'.")]
    [InlineData($"""[MapsType("int4", Namespace = "X")] class C{Body}""", "TW2005: This project has no schema in the namespace 'X'.")]
    [InlineData($"""[MapsColumn("author.note")] class C{Body}""", "TW2006: 'C' stores 'int', but column 'author.note' needs 'string'.")]
    [InlineData("""[MapsColumn("author.id")] class C;""", "TW2007: 'C' cannot be a converter: it must derive from SqlConverter")]
    [InlineData($"""[MapsColumn("author.id")] file class C{Body}""", "TW2007: 'C' cannot be a converter: it must be public or internal")]
    [InlineData($"""[MapsColumn("author.id")] abstract class C{Body}""", "TW2007: 'C' cannot be a converter: it must be neither abstract")]
    [InlineData("""[MapsColumn("author.id")] class C : DriverConverter<int?>;""", "TW2007: 'C' cannot be a converter: 'int?' is nullable.")]
    [InlineData(
        """[MapsColumn("author.id")] class C : DriverConverter<H>; class H;""", "TW2007: 'C' cannot be a converter: 'H' must be public")]
    public void A_mistake_is_one_error_at_the_attribute_and_the_tables_still_compile(string code, string expected) =>
        Assert.StartsWith("/app/Code.cs(3,2): error " + expected, Assert.Single(Build(code).Compiles().Reports));

    [Fact]
    public void Two_converters_for_one_column_conflict() => Assert.Equal(
        ["/app/Code.cs(4,2): error TW2008: Both 'A' and 'B' apply to column 'author.id'."],
        Build($"[MapsColumn(\"author.id\")] class A{Body}\n[MapsColumn(\"author.id\")] class B{Body}").Reports);

    private static Build Build(string code) => TestProject.Postgres(Schema).Code(Id + "\n" + code).Build();
}
