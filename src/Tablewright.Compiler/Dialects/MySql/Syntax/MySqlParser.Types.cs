using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// Column types, and the fewer types of CAST.
internal sealed partial class MySqlParser
{
    private static readonly HashSet<string> TypeNames = Ascii.Words("""
        tinyint smallint mediumint int bigint decimal float double bit date time datetime timestamp year char varchar binary varbinary
        tinytext text mediumtext longtext tinyblob blob mediumblob longblob enum set json uuid inet4 inet6 vector geometry point
        linestring polygon multipoint multilinestring multipolygon geometrycollection boolean serial
        """);

    // A phrase stands before those that it starts with.
    private static readonly (string Phrase, string Type)[] Synonyms =
    [
        ("integer", "int"), ("int1", "tinyint"), ("int2", "smallint"), ("int3", "mediumint"), ("middleint", "mediumint"), ("int4", "int"),
        ("int8", "bigint"), ("dec", "decimal"), ("numeric", "decimal"), ("fixed", "decimal"), ("double precision", "double"),
        ("real", "double"), ("float4", "float"), ("float8", "double"), ("bool", "boolean"), ("character varying", "varchar"),
        ("char varying", "varchar"), ("varcharacter", "varchar"), ("nvarchar", "varchar"), ("nchar varchar", "varchar"),
        ("nchar varying", "varchar"), ("nchar", "char"), ("character", "char"), ("long varbinary", "mediumblob"),
        ("long varchar", "mediumtext"), ("long char varying", "mediumtext"), ("long", "mediumtext"),
        ("geomcollection", "geometrycollection"),
    ];

    protected override TypeName ParseType()
    {
        var first = Current;
        var sign = AcceptAny("signed", "unsigned");
        if (sign is not null)
        {
            AcceptAny("integer", "int");
        }

        var type = sign is null ? ParseColumnType() : TypeNamed("bigint", first.Span);
        var isArray = Accept("array");
        var name = sign == "unsigned" ? "bigint unsigned" : type is { Word: "char", CharacterSet: "binary" } ? "binary" : type.Word;
        return type with { Name = new(new Name(name, SpanFrom(first))), IsArray = isArray, Span = SpanFrom(first) };
    }

    private static TypeName TypeNamed(string name, Span span) => new(new(new Name(name, span)), span);

    /// <summary>Parses a type, and resolves its synonyms: <c>integer</c> is <c>int</c>.</summary>
    private TypeName ParseColumnType()
    {
        var first = Current;
        Accept("national");
        var name = Array.Find(Synonyms, synonym => Accept(synonym.Phrase)).Type ?? ParseTypeName();
        var type = TypeNamed(name, first.Span) with { CharacterSet = first.Key is "national" or "nchar" or "nvarchar" ? "utf8" : null };
        if (name is "enum" or "set")
        {
            type = type with { Labels = ParenthesizedList(() => ParseText().TrimEnd(' ')) };
        }
        else if (At("(") || name is "varchar" or "varbinary")
        {
            type = type with { Modifiers = ParenthesizedList(ParseLength) };
        }

        while (ParseTypeAttribute(type) is { } changed)
        {
            type = changed;
        }

        return type with { Span = SpanFrom(first) };
    }

    private string ParseTypeName()
    {
        if (TypeNames.Contains(Current.Key))
        {
            return Advance().Key;
        }

        throw Current.Kind != TokenKind.Word || Array.Exists(Foreign, foreign => At(foreign.Item1)) || Reserved.Contains(Current.Key)
            ? Expected("a type")
            : new SchemaException(
                SchemaRules.Syntax,
                $"Expected a type, but found '{Current.Value}'.{Suggestions.For(Current.Key, TypeNames.Append("integer"))}",
                Current.Span);
    }

    /// <summary>Parses a word that belongs to the type before it, if one stands here.</summary>
    private TypeName? ParseTypeAttribute(TypeName type) => AcceptAny(
        "unsigned", "zerofill", "signed", "binary", "ascii", "unicode", "byte", "character set", "char set", "charset", "collate") switch
    {
        null => null,
        "unsigned" => type with { IsUnsigned = true },
        "zerofill" => type with { IsUnsigned = true, IsZeroFilled = true },
        "signed" => type,
        "binary" => type with { Collation = "_bin" },
        "ascii" => type with { CharacterSet = "latin1" },
        "unicode" => type with { CharacterSet = "ucs2" },
        "byte" => type with { CharacterSet = "binary" },
        "collate" when ParseCollation() is var collation =>
            type with { Collation = collation, CharacterSet = CharacterSetOf(collation) ?? type.CharacterSet },
        _ => type with { CharacterSet = ParseCharacterSet() },
    };

    /// <summary>The name of a collation starts with that of its character set, unless it is one of MariaDB's for several.</summary>
    private static string? CharacterSetOf(string collation) => collation.Split('_')[0] is not "uca1400" and var start ? start : null;

    private string ParseCollation() =>
        Ascii.ToLower(Current.Kind == TokenKind.String ? Advance().Value : ParseLabel("a character set or collation").Text);

    private string ParseCharacterSet() => ParseCollation().Split('_')[0];

    private string ParseLength() => Expect(TokenKind.Number, "a number").Value;

    /// <summary>Parses the text after COMMENT.</summary>
    private Option ParseComment()
    {
        var first = Current;
        var text = ParseText();
        return new("comment", text is "" ? null : $"COMMENT {TextFrom(first)}") { Value = text };
    }

    private string ParseText()
    {
        Index += AtIntroducer ? 1 : 0;
        RequireDecoded(Current);
        var text = Expect(TokenKind.String, "a string").Value;
        while (Current.Kind == TokenKind.String)
        {
            text += Advance().Value;
        }

        return text;
    }
}
