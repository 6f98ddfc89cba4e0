using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Postgres.Syntax;

// CREATE of tables, views, indexes and sequences.
internal partial class PostgresParser
{
    private NewRelation ParseNewRelation(bool isTemporary)
    {
        var ifNotExists = Accept("if not exists");
        return new(ParseObjectName(), isTemporary, ifNotExists);
    }

    private Statement ParseCreateTable(bool isTemporary)
    {
        var relation = ParseNewRelation(isTemporary);
        var partitionOf = Accept("partition of") ? ParseObjectName("a table") : null;
        var ofType = Accept("of") ? ParseObjectName("a type") : null;
        var hasOwnColumns = partitionOf is null && ofType is null;
        if (hasOwnColumns && AtTableAs())
        {
            return ParseQueryTarget(ObjectKind.Table, relation);
        }

        List<TableElement> elements = [];
        if (!Accept("( )") && (hasOwnColumns || At("(")))
        {
            ParseTableElements(() => elements.Add(ParseTableElement(hasOwnColumns)));
        }

        if (partitionOf is not null)
        {
            ParsePartitionBounds();
        }

        var table = new CreateTable(relation, elements)
        {
            PartitionOf = partitionOf,
            OfType = ofType,
            Inherits = Accept("inherits") ? ParenthesizedList(() => ParseObjectName("a table")) : [],
            IsPartitioned = Accept("partition by"),
        };
        if (table.IsPartitioned)
        {
            ParseName("RANGE, LIST or HASH");
            SkipParentheses();
        }

        return table with { Table = relation with { DropsOnCommit = SkipStorageOptions().Contains("on commit drop") } };
    }

    private bool AtTableAs()
    {
        var hasNames = At("(") && Peek(2).Key is "," or ")";
        var next = hasNames ? TokenAt(CloserOf(Index) + 1) : Current;
        return next.Key is "as" or "using" or "with" or "without" or "on" or "tablespace";
    }

    private void ParsePartitionBounds()
    {
        if (Accept("default"))
        {
            return;
        }

        Expect("for values");
        var form = ExpectAny("in", "from", "with");
        SkipParentheses();
        if (form == "from")
        {
            Expect("to");
            SkipParentheses();
        }
    }

    /// <summary>Moves past the options of a table or index, and returns their keywords.</summary>
    private List<string> SkipStorageOptions()
    {
        List<string> options = [];
        while (AcceptAny("using index tablespace", "using", "tablespace", "server", "with oids", "without oids", "with", "options",
            "on commit drop", "on commit delete rows", "on commit preserve rows") is { } option)
        {
            options.Add(option);
            if (option is "with" or "options")
            {
                SkipParentheses();
            }
            else if (option is "using index tablespace" or "using" or "tablespace" or "server")
            {
                ParseName();
            }
        }

        return options;
    }

    private TableElement ParseTableElement(bool hasOwnColumns)
    {
        if (Accept("like"))
        {
            return ParseLike();
        }

        if (AtTableConstraint())
        {
            return ParseTableConstraint();
        }

        var name = ParseName("a column or a constraint");
        Accept("with options");
        return ParseColumnOptions(new(name, hasOwnColumns ? ParseType() : null));
    }

    private LikeClause ParseLike()
    {
        var source = ParseObjectName("a table");
        var options = LikeOptions.None;
        while (AcceptAny("including", "excluding") is { } verb)
        {
            var word = ExpectAny(
                "all", "comments", "compression", "constraints", "defaults", "generated", "identity", "indexes", "statistics", "storage");
            Enum.TryParse<LikeOptions>(word, ignoreCase: true, out var option);
            options = verb == "including" ? options | option : options & ~option;
        }

        return new(source, options);
    }

    private ColumnDefinition ParseColumnOptions(ColumnDefinition column)
    {
        while (true)
        {
            var first = Current;
            var name = Accept("constraint") ? ParseName("a constraint name") : null;
            if (ParseColumnConstraint(name, column.Name) is { } constraint)
            {
                column = column with { Constraints = [.. column.Constraints, ParseConstraintOptions(constraint, first)] };
                continue;
            }

            switch (AcceptAny("null", "default", "generated", "collate", "storage", "compression", "options"))
            {
                case "null":
                    column = column with { IsDeclaredNull = true };
                    break;
                case "default":
                    column = column with { Default = ParseExpression(Precedence.Not) };
                    break;
                case "generated" when Accept("always as ("):
                    column = column with { Computation = ParseExpression() };
                    Expect(")");
                    AcceptAny("stored", "virtual");
                    break;
                case "generated":
                    column = column with { Identity = ParseIdentity() };
                    break;
                case "collate" or "storage" or "compression":
                    ParseDottedName(ParseLabel());
                    break;
                case "options":
                    SkipParentheses();
                    break;
                case null:
                    return name is null ? column : throw Expected("a constraint");
            }
        }
    }

    private Generation ParseGeneration() => ExpectAny("always", "by default") == "always" ? Generation.Always : Generation.ByDefault;

    private Identity ParseIdentity()
    {
        var generation = ParseGeneration();
        Expect("as identity");
        ObjectName? sequence = null;
        if (Accept("("))
        {
            SkipUntil("sequence name", ")");
            sequence = Accept("sequence name") ? ParseObjectName() : null;
            SkipUntil(")");
            Expect(")");
        }

        return new(generation, sequence);
    }

    private Statement ParseCreateView(bool isTemporary, bool orReplace, bool isRecursive)
    {
        var statement = ParseQueryTarget(ObjectKind.View, new(ParseObjectName(), isTemporary, IfNotExists: false));
        if (statement is not CreateFromQuery view)
        {
            return statement;
        }

        var name = view.Relation.Name.Last;
        var self = new Select([new(new Star(null) { Span = name.Span })], [new TableSource(new(name))]);
        var query = isRecursive ? new Query(self) { IsRecursive = true, With = [new(name, view.Columns, view.Query, [])] } : view.Query;
        return view with { OrReplace = orReplace, Query = query };
    }

    private Statement ParseQueryTarget(ObjectKind target, NewRelation relation)
    {
        var columns = ParseOptionalColumnNames();
        relation = relation with { DropsOnCommit = SkipStorageOptions().Contains("on commit drop") };
        Expect("as");
        if (At("execute"))
        {
            return PassOverAs(
                new UnfollowedStatement($"The columns of '{relation.Name}' come from a prepared statement. Write its query here."));
        }

        var query = ParseQuery();
        AcceptAny("with data", "with no data", "with check option", "with local check option", "with cascaded check option");
        return new CreateFromQuery(target, relation, columns, query);
    }

    /// <summary>Old dumps break a cycle of views with a table that a rule later turns into the view.</summary>
    private CreateFromQuery ParseViewRule()
    {
        Advance();
        Expect("as on select to");
        var name = ParseObjectName();
        Expect("do instead");
        return new(ObjectKind.View, new(name, IsTemporary: false, IfNotExists: true), [], ParseQuery()) { OrReplace = true };
    }

    private CreateIndex ParseCreateIndex(bool isUnique)
    {
        Accept("concurrently");
        var ifNotExists = Accept("if not exists");
        var name = At("on") ? null : ParseName("an index name");
        Expect("on");
        Accept("only");
        var table = ParseObjectName("a table");
        Accept("*");
        SkipStorageOptions();
        var elements = ParenthesizedList(ParseIndexElement);
        var included = Accept("include") ? ParseColumnNames() : [];
        AcceptAny("nulls distinct", "nulls not distinct");
        SkipStorageOptions();
        return new(name, table, elements)
        {
            IsUnique = isUnique,
            IfNotExists = ifNotExists,
            Included = included,
            Where = Accept("where") ? ParseExpression() : null,
        };
    }

    private Expression ParseIndexElement()
    {
        // An operator class may follow a column, and would read as a typed literal or an operator.
        var value = IsName(Current) && Peek(1).Key is not ("(" or ".")
            ? new ColumnReference(new(ParseName())) { Span = TokenAt(Index - 1).Span }
            : ParseExpression(Precedence.Collate);
        SkipUntil(",", ")");
        return value;
    }

    /// <summary>Reads the options of a sequence, and returns what follows OWNED BY.</summary>
    private ObjectName? ParseSequenceOwner()
    {
        SkipUntil("owned by", "create", "alter");
        return PassOverAs(Accept("owned by") ? ParseObjectName("a column or NONE") : null);
    }
}
