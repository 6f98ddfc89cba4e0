using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Sqlite.Syntax;

// CREATE TABLE and CREATE VIRTUAL TABLE.
internal sealed partial class SqliteParser
{
    /// <summary>The checks and computations of the table being parsed.</summary>
    private List<Expression> _expressions = [];

    protected override TypeName ParseType()
    {
        var first = Current;
        List<string> words = [];
        while (IsName(Current) && !At("generated always"))
        {
            words.Add(Ascii.ToLower(Advance().Value));
        }

        var modifiers = words.Count > 0 && At("(")
            ? ParenthesizedList(() => AcceptAny("-", "+") + Expect(TokenKind.Number, "a length or precision").Value)
            : [];
        return new(new(new Name(string.Join(" ", words), first.Span)), SpanFrom(first)) { Modifiers = modifiers };
    }

    private bool AtTableConstraint() => AtAny("constraint", "primary", "unique", "check", "foreign");

    private CreateTable ParseTable(NewObject table)
    {
        _expressions = [];
        List<ColumnDefinition> columns = [];
        List<KeyDefinition> keys = [];
        ParseTableElements(
            () =>
            {
                if (AtTableConstraint())
                {
                    ParseTableConstraint(keys);
                }
                else
                {
                    columns.Add(ParseColumn(keys));
                }
            },
            mayOmitComma: AtTableConstraint);
        var options = AtAny("strict", "without") ? CommaList(() => ExpectAny("strict", "without rowid")) : [];
        return new(table, columns, keys)
        {
            Expressions = _expressions,
            IsStrict = options.Contains("strict"),
            WithoutRowid = options.Contains("without rowid"),
        };
    }

    private ColumnDefinition ParseColumn(List<KeyDefinition> keys)
    {
        var column = new ColumnDefinition(
            ParseName("a column or a constraint"), IsName(Current) && !At("generated always") ? ParseType() : null);
        for (Name? name = null; ;)
        {
            switch (AcceptAny("constraint", "primary key", "not null", "null", "unique", "check", "default", "collate", "references",
                "generated always as", "as", "on conflict", "stored", "virtual"))
            {
                case "constraint":
                    name = ParseName("a constraint name");
                    continue;
                case "primary key":
                    var isDescending = AcceptAny("asc", "desc") == "desc";
                    AcceptConflictClause();
                    var isAutoincrement = Accept("autoincrement");
                    keys.Add(new(KeyKind.Primary, name, [column.Name]) { IsDescending = isDescending, IsAutoincrement = isAutoincrement });
                    break;
                case "not null":
                    column = column with { NotNull = true };
                    break;
                case "unique":
                    keys.Add(new(KeyKind.Unique, name, [column.Name]));
                    break;
                case "check":
                    _expressions.Add(InParentheses(ParseExpression));
                    break;
                case "default":
                    column = column with { Default = ParseDefault() };
                    break;
                case "collate" or "on conflict":
                    ParseLabel();
                    break;
                case "references":
                    keys.Add(ParseReferences(name, [column.Name]));
                    break;
                case "generated always as" or "as":
                    _expressions.Add(InParentheses(ParseExpression));
                    column = column with { Computation = _expressions[^1].Span };
                    break;
                case null when !AcceptDeferral():
                    return column;
            }

            name = null;
        }
    }

    private Span? ParseDefault()
    {
        var first = Current;
        if (At("("))
        {
            return InParentheses(ParseExpression) is Literal { Kind: LiteralKind.Null } ? null : SpanFrom(first);
        }

        AcceptAny("-", "+");
        if (!IsName(Current) && !At("null") && Current.Kind is not (TokenKind.Number or TokenKind.Binary))
        {
            throw Expected("a constant, or an expression in parentheses");
        }

        if (Peek(1).Key == "(")
        {
            throw new SchemaException(
                SchemaRules.Syntax, "A default that calls a function needs parentheses around the call.", Current.Span);
        }

        return Advance().Key == "null" ? null : SpanFrom(first);
    }

    private void ParseTableConstraint(List<KeyDefinition> keys)
    {
        var name = Accept("constraint") ? ParseName("a constraint name") : null;
        switch (AtAny(",", ")") ? null : ExpectAny("primary key", "unique", "check", "foreign key"))
        {
            case "check":
                _expressions.Add(InParentheses(ParseExpression));
                break;
            case "foreign key":
                var columns = ParseKeyColumns();
                Expect("references");
                keys.Add(ParseReferences(name, columns));
                break;
            case { } kind:
                keys.Add(new(kind == "unique" ? KeyKind.Unique : KeyKind.Primary, name, ParseKeyColumns()));
                break;
        }

        AcceptConflictClause();
    }

    private void AcceptConflictClause()
    {
        if (Accept("on conflict"))
        {
            ParseLabel();
        }
    }

    private List<Name> ParseKeyColumns() =>
        ParenthesizedList(() => ParseIndexedColumn() ?? throw Expected("columns, not expressions, in the key"));

    private KeyDefinition ParseReferences(Name? name, IReadOnlyList<Name> columns)
    {
        var key = new KeyDefinition(KeyKind.Foreign, name, columns)
        {
            Target = ParseName("a table"),
            TargetColumns = At("(") ? ParseKeyColumns() : [],
        };
        while (AcceptAny("on delete", "on update", "on insert", "match") is { } clause)
        {
            if (clause == "match")
            {
                ParseLabel();
            }
            else
            {
                ExpectAny("cascade", "restrict", "no action", "set null", "set default");
            }
        }

        AcceptDeferral();
        return key;
    }

    private bool AcceptDeferral()
    {
        var found = AcceptAny("deferrable", "not deferrable") is not null;
        AcceptAny("initially deferred", "initially immediate");
        return found;
    }

    /// <summary>A module reads its own arguments. Those of the modules that ship with SQLite are columns, and options with "=".</summary>
    private Statement ParseVirtualTable(NewObject table)
    {
        Expect("using");
        var module = ParseName("a module");
        var arguments = At("(") ? ParenthesizedList(ParseModuleArgument, mayBeEmpty: true) : [];
        var kind = Ascii.ToLower(module.Text);
        return VirtualTables.ColumnsOf(kind, table.Name, [.. arguments.NotNull()]) is { } columns
            ? new CreateTable(table, columns, []) { Module = kind }
            : new UnfollowedStatement(
                $"The columns that the module '{module}' gives '{table.Name}' are not known, so the table is left out.");
    }

    private Name? ParseModuleArgument()
    {
        var start = Index;
        var mark = AcceptAny("+");
        var name = Current.Kind == TokenKind.Word || IsName(Current) ? ParseLabel() : null;
        var isOption = At("=") || (TokenAt(start).Key == "tokenize" && !AtAny(",", ")"));
        SkipUntil(",", ")");
        return isOption || name is null ? null : name with { Text = mark + name.Text };
    }
}
