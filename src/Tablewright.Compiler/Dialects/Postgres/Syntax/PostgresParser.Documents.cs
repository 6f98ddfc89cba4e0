using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// SQL/XML and SQL/JSON. Their many clauses do not affect types, so only the values and the declared types are kept.
internal partial class PostgresParser
{
    private static readonly Dictionary<string, string> DocumentFunctionTypes = new()
    {
        ["xmlconcat"] = "xml",
        ["xmlelement"] = "xml",
        ["xmlforest"] = "xml",
        ["xmlparse"] = "xml",
        ["xmlpi"] = "xml",
        ["xmlroot"] = "xml",
        ["xmlserialize"] = "text",
        ["xmlexists"] = "bool",
        ["json"] = "json",
        ["json_object"] = "json",
        ["json_array"] = "json",
        ["json_objectagg"] = "json",
        ["json_arrayagg"] = "json",
        ["json_scalar"] = "json",
        ["json_serialize"] = "text",
        ["json_exists"] = "bool",
        ["json_query"] = "jsonb",
        ["json_value"] = "text",
    };

    private static readonly string[] DocumentClauses =
    [
        "version no value", "standalone no value", "standalone yes", "standalone no", "null on null", "absent on null", "on empty",
        "on error", "empty array", "empty object", "on scalar string", "keep quotes", "omit quotes", "by ref", "by value",
        "format json", "encoding utf8", "with unique keys", "without unique keys", "with unique", "without unique", "with conditional",
        "with unconditional", "with", "without", "array wrapper", "wrapper", "preserve whitespace", "strip whitespace", "no indent",
        "indent", "error", "null", "true", "false", "unknown", "empty",
    ];

    /// <summary>The type of a JSON constructor without RETURNING, which is jsonb if one of its values is.</summary>
    public static bool FollowsOperands(KeywordFunction function) =>
        function.Name is "json_object" or "json_array" or "json_objectagg" or "json_arrayagg" && function.Type.Span.Length == 0;

    private KeywordFunction? ParseDocumentFunction()
    {
        var keyword = Current;
        if (DocumentFunctionTypes.Find(keyword.Key) is not { } typeName)
        {
            return null;
        }

        Index += 2;
        if (keyword.Key is "xmlelement" or "xmlpi")
        {
            Expect("name");
            ParseLabel();
        }
        else if (keyword.Key is "xmlparse" or "xmlserialize")
        {
            ExpectAny("document", "content");
        }

        var type = BuiltInType(typeName, new(keyword.Span.Start, keyword.Span.Start));
        var operands = ParseDocumentValues(keyword.Key, ref type, startsWithValue: keyword.Key is not ("xmlelement" or "xmlpi"));
        Expect(")");
        var clauses = ParseCallClauses(BuiltInCall(keyword.Key, keyword.Span, []));
        return new(keyword.Key, type, [.. operands, .. clauses.Clauses], IsNeverNull: false);
    }

    private List<Expression> ParseDocumentValues(string function, ref TypeName type, bool startsWithValue = true)
    {
        List<Expression> values = [];
        var expectsValue = startsWithValue && !AtAny("returning", "null on null", "absent on null");
        for (; !AtAny(")", "columns") || (expectsValue && !At(")")); expectsValue = AcceptValueSeparator(function))
        {
            if (expectsValue)
            {
                values.AddRange(ParseDocumentValue());
            }
            else if (Accept("returning") || (function == "xmlserialize" && Accept("as")))
            {
                type = ParseType();
            }
            else if (Accept("as"))
            {
                ParseLabel();
            }
            else if (At("order by"))
            {
                ParseOrderBy();
            }
            else if (AcceptAny(DocumentClauses) is null && !AtAny(",", "passing"))
            {
                throw Expected("',' or ')'");
            }
        }

        return values;
    }

    private bool AcceptValueSeparator(string function)
    {
        while (function == "xmlroot" && AtAny(", version no value", ", standalone"))
        {
            Advance();
            ExpectAny("version no value", "standalone no value", "standalone yes", "standalone no");
        }

        return (function == "xmlroot" && Accept(", version"))
            || AcceptAny(",", ":", "value", "passing by ref", "passing by value", "passing", "default") is not null;
    }

    private List<Expression> ParseDocumentValue()
    {
        if (AcceptAny("xmlattributes (", "xmlnamespaces (") is null)
        {
            return [AtQuery() ? new Subquery(SubqueryKind.Scalar, ParseQuery()) : ParseExpression()];
        }

        var values = CommaList(() =>
        {
            Accept("default");
            return ParseSelectItem().Value;
        });
        Expect(")");
        return values;
    }

    /// <summary>Parses XMLTABLE or JSON_TABLE as a call that returns the declared columns.</summary>
    private TableCall ParseDocumentTable()
    {
        var keyword = Advance();
        Expect("(");
        var type = BuiltInType("record", keyword.Span);
        var operands = ParseDocumentValues(keyword.Key, ref type);
        Expect("columns");
        var columns = keyword.Key == "xmltable" ? CommaList(ParseDocumentColumn) : ParseJsonColumns();
        SkipUntil(")");
        Expect(")");
        return new(new KeywordFunction(keyword.Key, type, operands, IsNeverNull: false) { Span = keyword.Span }, columns);
    }

    /// <summary>Nested columns come after the others of their level, wherever they are written.</summary>
    private List<DeclaredColumn> ParseJsonColumns()
    {
        using var level = Nest();
        List<DeclaredColumn> nested = [];
        var own = ParenthesizedList(() =>
        {
            if (!At("nested path") && !(At("nested") && Peek(1).Kind == TokenKind.String))
            {
                return ParseDocumentColumn();
            }

            SkipUntil("columns", ")");
            Expect("columns");
            nested.AddRange(ParseJsonColumns());
            return null;
        });
        return [.. own.NotNull(), .. nested];
    }

    private DeclaredColumn ParseDocumentColumn()
    {
        var name = ParseName("a column name");
        var type = Accept("for ordinality") ? BuiltInType("int4", name.Span) : ParseType();
        SkipUntil(",", ")");
        return new(name, type);
    }
}
