using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// Views, indexes and sequences.
internal partial class PostgresParser
{
    protected override KeyElement ParseKeyElement()
    {
        // An operator class may follow a column, and would read as a typed literal or an operator.
        var value = IsName(Current) && Peek(1).Key is not ("(" or ".")
            ? KeyElement.Of(ParseName()).Value
            : ParseExpression(Precedence.Collate);
        var start = At("collate") ? LastPartOfName(Index + 1) + 1 : Index;
        var hasClass = IsName(TokenAt(start)) && TokenAt(start).Key is not ("nulls" or "without");
        var last = TokenAt(LastPartOfName(start));
        return new(value, TextUntil(",", ")")) { OperatorClass = !hasClass ? null : last.Kind == TokenKind.Word ? last.Key : last.Value };

        int LastPartOfName(int first) => At(".", first + 1) ? first + 2 : first;
    }

    private Statement ParseCreateView(bool isTemporary, bool orReplace, bool isRecursive)
    {
        var statement = ParseQueryTarget(ObjectKind.View, new(ParseObjectName(), isTemporary) { OrReplace = orReplace });
        if (statement is not CreateFromQuery view || !isRecursive)
        {
            return statement;
        }

        // The query keeps the place of the one that was written, which is all that the view stores as text.
        var name = view.Relation.Name.Last;
        var self = new Select([new(new Star(null) { Span = name.Span })], [new TableSource(new(name))]);
        return view with
        {
            Query = new(self) { IsRecursive = true, With = [new(name, view.Columns, view.Query, [])], Span = view.Query.Span },
            Options = view.Options.Apply(new Option("recursive", Identifiers.Quote(name.Text))),
        };
    }

    private Statement ParseQueryTarget(ObjectKind target, NewObject relation, params Option[] given)
    {
        var columns = ParseOptionalColumnNames();
        var options = given.Apply(ParseStorageOptions());
        Expect("as");
        if (At("execute"))
        {
            return PassOverAs(
                new UnfollowedStatement($"The columns of '{relation.Name}' come from a prepared statement. Write its query here."));
        }

        var query = ParseQuery();
        var ending = AcceptAny("with data", "with no data", "with check option", "with local check option", "with cascaded check option");
        options = options.Apply(Option.Of("data", ending == "with no data" ? ending : null));
        if (ending?.EndsWith("option", StringComparison.Ordinal) == true)
        {
            var reach = ending == "with local check option" ? "local" : "cascaded";
            options = options.Apply(new Option("check_option", $"check_option = {reach}") { IsParameter = true });
        }

        return new CreateFromQuery(target, relation with { DropsOnCommit = options.Clause("on commit drop") is not null }, columns, query)
        {
            Options = options,
        };
    }

    /// <summary>Old dumps break a cycle of views with a table that a rule later turns into the view.</summary>
    private CreateFromQuery ParseViewRule()
    {
        Index += 2;
        Expect("as on select to");
        var name = ParseObjectName();
        Expect("do instead");
        return new(ObjectKind.View, new(name, IfNotExists: true) { OrReplace = true }, [], ParseQuery());
    }

    private CreateIndex ParseCreateIndex(bool isUnique)
    {
        Accept("concurrently");
        var ifNotExists = Accept("if not exists");
        var name = At("on") ? null : ParseName("an index name");
        Expect("on");
        var only = Accept("only");
        var table = ParseObjectName("a table");
        Accept("*");
        var method = ParseStorageOptions();
        var kind = isUnique ? ConstraintKind.Unique : ConstraintKind.Index;
        var index = new ConstraintDefinition(kind, name, ParenthesizedList(ParseKeyElement))
        {
            Included = Accept("include") ? ParseColumnNames() : [],
        };
        index = index.With([.. method, ParseNullsDistinct(), .. ParseStorageOptions()]);
        return new(table, index with { Condition = Accept("where") ? ParseExpression() : null }) { IfNotExists = ifNotExists, Only = only };
    }

    private Statement? ParseAlterIndex(ObjectReference index) =>
        AcceptAny("attach partition", "set tablespace", "set", "reset") switch
        {
            null => null,
            "attach partition" => new AttachIndex(index.Name, ParseObjectName()),
            "set tablespace" => new SetObjectOptions(index, [ParseNamingOption("tablespace")]),
            var verb => new SetObjectOptions(index, ParseParameterList(resets: verb == "reset")),
        };

    private CreateSequence ParseCreateSequence(NewObject sequence, Option[] given)
    {
        var (options, owner) = ParseSequenceClauses();
        return new(sequence, given.Apply(options), owner);
    }

    private Statement? ParseAlterSequence(ObjectReference sequence, bool ifExists) => ParseSequenceClauses() switch
    {
        (var options, { } owner) => new OwnSequence(sequence.Name, ifExists, owner, options),
        ([_, ..] options, _) => new SetObjectOptions(sequence, options),
        _ => null,
    };

    /// <summary>Reads the options of a sequence, and what follows OWNED BY.</summary>
    private (List<Option> Options, ObjectName? Owner) ParseSequenceClauses()
    {
        var options = ParseSequenceOptions("owned by", "create", "alter");
        var owner = Accept("owned by") ? ParseObjectName("a column or NONE") : null;
        options.AddRange(ParseSequenceOptions("create", "alter"));
        return PassOverAs((options, owner));
    }
}
