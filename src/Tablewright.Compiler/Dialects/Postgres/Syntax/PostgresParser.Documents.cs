using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// SQL/XML and SQL/JSON. Their clauses are kept in order, and it is left to the engine to say which of them go together.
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

    /// <summary>The clauses that are only words. A phrase stands before those that it starts with.</summary>
    private static readonly string[] DocumentWords =
    [
        "null on null", "absent on null", "on empty", "on error", "empty array", "empty object", "on scalar string", "keep quotes",
        "omit quotes", "by ref", "by value", "format json", "with unique keys", "without unique keys", "with unique", "without unique",
        "with conditional", "with unconditional", "with", "without", "array wrapper", "wrapper", "preserve whitespace", "strip whitespace",
        "no indent", "indent", "error", "null", "true", "false", "unknown", "empty",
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
        var clauses = ParseDocumentArguments(keyword.Key);
        var order = ParseOrderBy();
        clauses.AddRange(Repeated(() => ParseDocumentClause(keyword.Key)));
        ExpectEndOfDocument();
        var type = clauses.Select(clause => clause.Type).NotNull().LastOrDefault();
        var isAggregate = keyword.Key is "json_objectagg" or "json_arrayagg";
        return new(keyword.Key, type ?? BuiltInType(typeName, new(keyword.Span.Start, keyword.Span.Start)), clauses, IsNeverNull: false)
        {
            Aggregation = isAggregate ? ParseCallClauses(BuiltInCall(keyword.Key, keyword.Span, []) with { OrderBy = order }) : null,
        };
    }

    private void ExpectEndOfDocument()
    {
        if (!Accept(")"))
        {
            throw Expected("',' or ')'");
        }
    }

    private List<KeywordClause> ParseDocumentArguments(string function)
    {
        using var level = Nest();
        var first = function switch
        {
            "xmlelement" or "xmlpi" => ParseNameClause("name") ?? throw Expected("NAME"),
            "xmlparse" or "xmlserialize" => ParseDocumentValue(ExpectAny("document", "content")),
            _ => AtAny(")", "returning", "null on null", "absent on null") ? null : ParseDocumentValue(""),
        };
        return [.. new[] { first }.NotNull(), .. Repeated(() => ParseDocumentClause(function))];
    }

    private KeywordClause? ParseDocumentClause(string function)
    {
        if (function == "xmlroot" && Accept(","))
        {
            return ParseWordClause("version no value", "standalone no value", "standalone yes", "standalone no")
                ?? ParseValueClause("version") ?? throw Expected("VERSION or STANDALONE");
        }

        if (AcceptAny(",", ":", "value", "passing by ref", "passing by value", "passing", "default") is { } words)
        {
            return ParseDocumentValue(words == ":" ? "value" : words);
        }

        return ParseTypeClause(function == "xmlserialize" ? "as" : "returning") ?? ParseNameClause("as", "encoding")
            ?? ParseWordClause(DocumentWords);
    }

    /// <summary>A query without parentheses of its own has the word <c>query</c>, and the default of XMLNAMESPACES has that word.</summary>
    private KeywordClause ParseDocumentValue(string words)
    {
        var first = Current;
        if (AcceptAny("xmlattributes (", "xmlnamespaces (") is not null)
        {
            var clauses = ParseDocumentArguments(first.Key);
            ExpectEndOfDocument();
            var list = new KeywordFunction(first.Key, BuiltInType("xml", first.Span), clauses, IsNeverNull: false);
            return new(words, list with { Span = SpanFrom(first) });
        }

        return AtQuery()
            ? new("query", new Subquery(SubqueryKind.Scalar, ParseQuery()) { Span = SpanFrom(first) })
            : new(AcceptAny("default") ?? words, ParseExpression());
    }

    /// <summary>Parses XMLTABLE or JSON_TABLE as a call that returns the declared columns.</summary>
    private TableCall ParseDocumentTable()
    {
        var keyword = Advance();
        Expect("(");
        var clauses = ParseDocumentArguments(keyword.Key);
        Expect("columns");
        var columns = keyword.Key == "xmltable" ? CommaList(ParseDocumentColumn) : ParseJsonColumns();
        clauses.AddRange(Repeated(() => ParseWordClause(DocumentWords)));
        Expect(")");
        var call = new KeywordFunction(keyword.Key, BuiltInType("record", keyword.Span), clauses, IsNeverNull: false);
        return new(call with { Span = keyword.Span }, columns);
    }

    /// <summary>Nested columns come after the others of their level, wherever they are written.</summary>
    private List<ColumnDeclaration> ParseJsonColumns()
    {
        using var level = Nest();
        var declarations = ParenthesizedList(() =>
            At("nested path") || (At("nested") && Peek(1).Kind == TokenKind.String) ? ParseNestedColumns() : ParseDocumentColumn());
        return [.. declarations.OrderBy(declaration => declaration is NestedColumns)];
    }

    private NestedColumns ParseNestedColumns()
    {
        AcceptAny("nested path", "nested");
        List<KeywordClause> clauses = [new("path", ParseExpression()), .. Repeated(() => ParseNameClause("as"))];
        Expect("columns");
        return new(ParseJsonColumns()) { Clauses = clauses };
    }

    private ColumnDeclaration ParseDocumentColumn()
    {
        var name = ParseName("a column name");
        if (ParseWordClause("for ordinality") is { } ordinality)
        {
            return new DeclaredColumn(name, BuiltInType("int4", name.Span)) { Clauses = [ordinality] };
        }

        return new DeclaredColumn(name, ParseType())
        {
            Clauses = Repeated(() => ParseValueClause("path", "default") ?? ParseNameClause("encoding")
                ?? ParseWordClause("exists", "not null") ?? ParseWordClause(DocumentWords)),
        };
    }
}
