using CsCheck;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Tablewright.Generator.Naming;

namespace Tablewright.Generator.Tests;

public sealed class NamingTests
{
    // Few and awkward pieces, so that names often collide with each other and with what the generator uses.
    private static readonly Gen<string> Names = Gen.OneOf(
        "a", "A", "b", "_", "_", " ", "1", "-", "+", "'", "\"", "x", "_x0020", "table", "Table", "record", "insert", "tables", "schema",
        "equals", "clone", "to_string", "as", "class", "system", "tablewright", "global", "value__", "functions", "key", "row", "read",
        "ß", "İ", "ı", "注", "e\u0301", "\u0301", "\u200d", "\u2028", "\n", "😀", "<", "&", "*/", "\\", "{0}", ".")
        .Array[1, 3].Select(string.Concat);

    [Theory]
    [InlineData("author_id", "AuthorId")]
    [InlineData("books", "Books")]
    [InlineData("QRTZ_JOB_DETAILS", "QrtzJobDetails")]
    [InlineData("customerID", "CustomerID")]
    [InlineData("Order Details", "OrderDetails")]
    [InlineData("class", "Class")]
    [InlineData("2nd_holder", "_2ndHolder")]
    [InlineData("PG-13", "Pg13")]
    [InlineData("AA-", "AaMinus")]
    [InlineData("C#", "CHash")]
    [InlineData("1.5x", "_1Point5x")]
    [InlineData("<=", "LessEqual")]
    [InlineData("owner's pick", "OwnersPick")]
    [InlineData("count(*)", "CountStar")]
    [InlineData("", "Empty")]
    [InlineData("_", "Underscore")]
    [InlineData("straße", "Straße")]
    [InlineData("注文", "注文")]
    [InlineData("😀", "UD83DUDE00")]
    public void A_name_becomes_PascalCase(string sql, string expected) => Assert.Equal(expected, PlainName.Of(sql));

    [Fact]
    public void Names_that_collide_all_lose_the_plain_name()
    {
        var build = TestProject.Postgres("""CREATE TABLE t (voucher_no text, "Voucher No" text, "voucherNo" text, note text);""").Build();

        Assert.Equal(
            ["VoucherNo_voucher_no", "VoucherNo_Voucher_x0020No", "VoucherNo_voucherNo", "Note"], build.IsClean().Members("TRecord"));
    }

    [Fact]
    public void Only_names_that_the_generated_types_need_get_an_underscore()
    {
        var build = TestProject.Postgres("""
            CREATE TABLE book (book text, book_table text, equals text, "as" text, name text, schema text, alias text, columns text);
            """).Build().IsClean();

        Assert.Equal(["Book", "BookTable_", "Equals_", "As_", "Name", "Schema", "Alias", "Columns"], build.Members("BookRecord"));
        Assert.Equal(build.Members("BookRecord"), build.Members("BookInsert"));
    }

    [Fact]
    public void Types_of_different_kinds_share_one_namespace()
    {
        var build = TestProject.Postgres("""
            CREATE TABLE book (id integer);
            CREATE TYPE book_record AS ENUM ('a');
            CREATE TYPE tables AS ENUM ('a');
            CREATE TYPE billing AS ENUM ('a');
            CREATE SCHEMA billing;
            CREATE TABLE billing.bill (id integer);
            """).Build().IsClean();

        Assert.All(
            ["BookTable", "BookInsert", "BookRecord_book", "BookRecordType_book_record", "Tables_", "BillingType_billing",
                "BillingSchema_billing.BillTable"],
            name => Assert.True(build.Has("Shop.Db." + name), name));
    }

    [Fact]
    public void Tables_that_differ_only_in_letter_case_or_far_along_a_long_name_both_get_files()
    {
        var stem = new string('注', 2000);
        var build =
            TestProject.Sqlite($"CREATE TABLE a_b (x int); CREATE TABLE ab (x int); CREATE TABLE {stem}1 ({stem}1 int, {stem}2 int);"
            + $"CREATE TABLE {stem}2 (x int);").Build().IsClean();

        Assert.Equal(4, build.Members("Tables").Count);
    }

    [Fact]
    public void Every_member_that_a_generated_type_inherits_is_reserved()
    {
        var build = TestProject.Postgres("CREATE TABLE book (id integer PRIMARY KEY);").Build().IsClean();
        var members = new HashSet<string>();
        foreach (var name in new[] { "BookTable", "BookRecord", "BookInsert" })
        {
            for (var type = build.Type(name); type is not null; type = type.BaseType)
            {
                members.UnionWith(type.GetMembers()
                    .Where(member => member.CanBeReferencedByName && char.IsUpper(member.Name[0]))
                    .Select(member => member.Name));
            }
        }

        TestProject.Postgres($"CREATE TABLE book ({string.Join(", ", members.Select(name => $"\"{name}\" text"))});").Build().IsClean();
    }

    [Fact]
    public void Whatever_is_added_or_removed_a_CSharp_name_never_passes_to_another_object()
    {
        var requests = Gen.Select(Names, Gen.OneOf(("", ""), ("Table", ""), ("Record", ""), ("", "Schema")))
            .Select((name, role) => new NameRequest(name, role.Item1, role.Item2)).Array[1, 60];

        Gen.Select(requests, requests).SampleSeeded(300, sample =>
        {
            var (before, added) = sample;
            NameRequest[] after = [.. added, .. before.Reverse()];
            var (old, current) = (new NameScope(before, IsReserved), new NameScope(after, IsReserved));
            var meanings = after.Distinct().ToDictionary(request => current[request]);

            Assert.All(meanings.Keys, name => Assert.True(SyntaxFacts.IsValidIdentifier(name) && !IsReserved(name), name));
            Assert.All(before, request => Assert.Equal(request, meanings.GetValueOrDefault(old[request], request)));
            Assert.All(before, request => Assert.Equal(old[request], new NameScope(before.Reverse(), IsReserved)[request]));
        });

        static bool IsReserved(string name) => name is "Tables" or "Equals";
    }

    [Fact]
    public void Code_for_random_names_compiles()
    {
        static string Name(string name) => $"\"{name.Replace("\"", "\"\"")}\"";
        static string Text(string text) => $"'{text.Replace("'", "''")}'";

        Names.ArrayUnique[12].SampleSeeded(60, names =>
        {
            var columns = string.Join(", ", names.Select(name => Name(name) + " integer"));
            var schema = string.Concat(names[..3].Select(schema => $"CREATE SCHEMA {Name(schema)};\n"))
                + string.Concat(names[..2].Prepend("public").Select(Name).Select(schema => $"""
                    CREATE TYPE {schema}.{Name(names[0])} AS ENUM ({string.Join(", ", names.Append("").Select(Text))});
                    CREATE TYPE {schema}.{Name(names[1])} AS ({columns});
                    CREATE SEQUENCE {schema}.{Name(names[2])};
                    CREATE TABLE {schema}.{Name(names[3])} ({columns}, PRIMARY KEY ({Name(names[0])}, {Name(names[1])}));
                    CREATE TABLE {schema}.{Name(names[4])} ({columns}, e {schema}.{Name(names[0])}[], c {schema}.{Name(names[1])},
                        FOREIGN KEY ({Name(names[2])}, {Name(names[3])}) REFERENCES {schema}.{Name(names[3])});
                    CREATE VIEW {schema}.{Name(names[5])} AS SELECT * FROM {schema}.{Name(names[4])};
                    CREATE FUNCTION {schema}.{Name(names[3])}({columns}) RETURNS integer LANGUAGE sql AS 'SELECT 1';
                    CREATE FUNCTION {schema}.{Name(names[4])}() RETURNS TABLE ({columns}) LANGUAGE plpgsql AS 'BEGIN END';
                    CREATE PROCEDURE {schema}.{Name(names[5])}({columns}) LANGUAGE sql AS 'SELECT 1';
                    COMMENT ON TABLE {schema}.{Name(names[3])} IS {Text(string.Concat(names))};
                    """));

            TestProject.Postgres(schema).Build().IsClean();
        });
    }
}
