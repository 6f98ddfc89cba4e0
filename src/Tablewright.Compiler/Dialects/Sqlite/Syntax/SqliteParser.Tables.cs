using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Syntax;

// CREATE TABLE and CREATE VIRTUAL TABLE.
internal sealed partial class SqliteParser
{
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

    protected override KeyElement ParseKeyElement()
    {
        var isColumn = IsName(Current) && Peek(1).Key is "," or ")" or "collate" or "asc" or "desc" or "autoincrement";
        var value = isColumn ? KeyElement.Of(ParseName()).Value : ParseExpression();

        // A name in parentheses, or before a stray word, makes no plain column.
        return new(!isColumn && value is ColumnReference ? new Unary("+", value) { Span = value.Span } : value, TextUntil(",", ")"));
    }

    private bool AtTableConstraint() => AtAny("constraint", "primary", "unique", "check", "foreign");

    private CreateTable ParseTable(NewObject table)
    {
        List<TableElement?> elements = [];
        ParseTableElements(() => elements.Add(AtTableConstraint() ? ParseTableConstraint() : ParseColumn()), AtTableConstraint);
        var options = AtAny("strict", "without") ? CommaList(() => ExpectAny("strict", "without rowid")) : [];
        return new(table, [.. elements.NotNull()]) { Options = [.. options.Distinct().Select(option => Option.Of(option, option))] };
    }

    private ColumnDefinition ParseColumn()
    {
        var column = new ColumnDefinition(
            ParseName("a column or a constraint"), IsName(Current) && !At("generated always") ? ParseType() : null);
        while (true)
        {
            Name? name = null;
            while (Accept("constraint"))
            {
                name = ParseName("a constraint name");
            }

            if (ParseColumnClause(column, name) is not { } changed)
            {
                return column;
            }

            column = changed;
        }
    }

    private ColumnDefinition? ParseColumnClause(ColumnDefinition column, Name? name)
    {
        ConstraintDefinition Own(ConstraintKind kind) => ConstraintDefinition.On(kind, name, column.Name);
        switch (AcceptAny("primary key", "not null", "null", "unique", "check", "default", "collate", "references",
            "generated always as", "as", "on conflict", "stored", "virtual"))
        {
            case "primary key":
                var direction = Option.Of("direction", AcceptAny("asc", "desc"));
                var key = Own(ConstraintKind.PrimaryKey).With(direction, ParseConflictClause());
                return column.With(key.With(Option.Of("autoincrement", AcceptAny("autoincrement"))));
            case "not null":
                return column.With(Own(ConstraintKind.NotNull)).With(ParseConflictClause());
            case "unique":
                return column.With(Own(ConstraintKind.Unique).With(ParseConflictClause()));
            case "check":
                return column.With(Own(ConstraintKind.Check) with { Condition = InParentheses(ParseExpression) });
            case "default":
                return column with { Default = ParseDefault() is { } span ? new UnparsedValue { Span = span } : null };
            case "collate":
                return column with { Collation = Quote(ParseLabel().Text) };
            case "on conflict":
                ParseLabel();
                return column;
            case "references":
                return column.With(ParseReferences(Own(ConstraintKind.ForeignKey)));
            case "generated always as" or "as":
                return column with { Computation = InParentheses(ParseExpression) };
            case "stored":
                return column.With(Option.Of("generated", "stored"));
            case null:
                return ParseDeferral() is null ? null : column;
            default:
                return column;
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

    /// <summary>Parses a constraint, or returns null for a name that none follows.</summary>
    private ConstraintDefinition? ParseTableConstraint()
    {
        var name = Accept("constraint") ? ParseName("a constraint name") : null;
        var constraint = (AtAny(",", ")") ? null : ExpectAny("primary key", "unique", "check", "foreign key")) switch
        {
            null => null,
            "check" => new(ConstraintKind.Check, name, []) { Condition = InParentheses(ParseExpression) },
            "foreign key" => ParseForeignKey(name),
            var kind => new ConstraintDefinition(kind == "unique" ? ConstraintKind.Unique : ConstraintKind.PrimaryKey, name, ParseKey()),
        };
        var resolution = ParseConflictClause();
        return constraint?.With(resolution);
    }

    private Option ParseConflictClause() => Option.Of("on conflict", Accept("on conflict") ? $"on conflict {ParseLabel()}" : null);

    private List<KeyElement> ParseKey() => ParenthesizedList(() =>
        ParseKeyElement() is { Column: not null } element ? element : throw Expected("columns, not expressions, in the key"));

    private ConstraintDefinition ParseForeignKey(Name? name)
    {
        var key = new ConstraintDefinition(ConstraintKind.ForeignKey, name, ParseKey());
        Expect("references");
        return ParseReferences(key);
    }

    private ConstraintDefinition ParseReferences(ConstraintDefinition key)
    {
        key = key with
        {
            Target = new(ParseName("a table")),
            TargetColumns = At("(") ? ParseKey().ConvertAll(element => element.Column!) : [],
        };
        while (AtAny("on delete", "on update", "on insert", "match"))
        {
            // The engine reads ON INSERT and MATCH, and forgets them.
            if (ParseReferentialAction() is { } action)
            {
                key = key.With(action);
            }
            else if (Accept("on insert"))
            {
                ExpectAny("cascade", "restrict", "no action", "set null", "set default");
            }
            else
            {
                Advance();
                ParseLabel();
            }
        }

        return ParseDeferral() is { } deferral ? key.With(deferral) : key;
    }

    /// <summary>Only DEFERRABLE INITIALLY DEFERRED has an effect.</summary>
    private Option? ParseDeferral()
    {
        var form = AcceptAny("deferrable", "not deferrable");
        var isDeferred = AcceptAny("initially deferred", "initially immediate") == "initially deferred" && form == "deferrable";
        return form is null ? null : Option.Of("deferrable", isDeferred ? "deferrable initially deferred" : null);
    }

    /// <summary>A module reads its own arguments. Those of the modules that ship with SQLite are columns, and options with "=".</summary>
    private Statement ParseVirtualTable(NewObject table)
    {
        Expect("using");
        var module = ParseName("a module");
        var kind = Ascii.ToLower(module.Text);
        if (kind == VirtualTables.Vectors)
        {
            return new CreateTable(table, ParseVectorColumns(table.Name.Last)) { Module = (kind, module.Span.To(TokenAt(Index - 1).Span)) };
        }

        var arguments = At("(") ? ParenthesizedList(ParseModuleArgument, mayBeEmpty: true) : [];
        return VirtualTables.ColumnsOf(kind, table.Name.Last, [.. arguments.NotNull()]) is { } columns
            ? new CreateTable(table, columns) { Module = (kind, module.Span.To(TokenAt(Index - 1).Span)) }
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
