using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// The options of tables, indexes, sequences and routines, which are kept as they are written.
internal partial class PostgresParser
{
    private static readonly (string Name, string[] Starts)[] SequenceOptions =
    [
        ("as", ["as"]), ("increment", ["increment by", "increment"]), ("minvalue", ["minvalue", "no minvalue"]),
        ("maxvalue", ["maxvalue", "no maxvalue"]), ("start", ["start with", "start"]), ("cache", ["cache"]),
        ("cycle", ["cycle", "no cycle"]),
    ];

    private static readonly (string Name, string[] Starts)[] RoutineOptions =
    [
        ("volatility", ["volatile", "stable", "immutable"]), ("leakproof", ["leakproof", "not leakproof"]), ("window", ["window"]),
        ("strict", ["strict", "returns null on null input", "called on null input"]), ("cost", ["cost"]), ("rows", ["rows"]),
        ("security", ["security definer", "security invoker", "external security definer", "external security invoker"]),
        ("parallel", ["parallel safe", "parallel restricted", "parallel unsafe"]), ("support", ["support"]),
    ];

    /// <summary>Parses the options of a table or index.</summary>
    private List<Option> ParseStorageOptions()
    {
        List<Option> options = [];
        while (AcceptAny("using index tablespace", "using", "tablespace", "server", "with oids", "without oids", "with", "options",
            "on commit drop", "on commit delete rows", "on commit preserve rows") is { } start)
        {
            if (start is "with" or "options")
            {
                options.AddRange(ParseParameterList());
            }
            else if (start is "using index tablespace" or "using" or "tablespace" or "server")
            {
                options.Add(ParseNamingOption(start.Split(' ')[^1]));
            }
            else if (start == "on commit drop")
            {
                options.Add(Option.Of(start, start));
            }
        }

        return options;
    }

    private Option ParseNamingOption(string keyword) => new(keyword, $"{keyword.ToUpperInvariant()} {Identifiers.Quote(ParseName().Text)}");

    /// <summary>Parses the list of WITH, SET, RESET or OPTIONS.</summary>
    private List<Option> ParseParameterList(bool resets = false)
    {
        Expect("(");
        List<Option> parameters = [];
        do
        {
            var verb = Peek(1).Kind is TokenKind.Word or TokenKind.QuotedName ? AcceptAny("add", "set", "drop") : null;
            var name = Ascii.ToLower(Peek(1).Key == "." ? $"{Current.Value}.{Peek(2).Value}" : Current.Value);
            var sql = TextUntil(",", ")");
            parameters.Add(new(name, resets || verb == "drop" || sql.Length == 0 ? null : sql) { IsParameter = true });
        }
        while (Accept(","));
        Expect(")");
        return parameters;
    }

    /// <summary>Reads the options of a sequence up to one of the phrases, and passes over what else is there.</summary>
    private List<Option> ParseSequenceOptions(params string[] ends)
    {
        List<Option> options = [];
        while (!AtEnd && !AtAny(ends) && Current.Kind != TokenKind.Invalid)
        {
            var first = Current;
            if (AcceptAny("logged", "unlogged") is { } persistence)
            {
                options.Add(PersistenceOf(persistence));
            }
            else if (Array.Find(SequenceOptions, option => AcceptAny(option.Starts) is not null).Name is not { } name)
            {
                // The names after these are not options, whatever they are.
                Index += AcceptAny("owner to", ".", "sequence name", "owned by") is not null && AtEnd ? 0 : 1;
            }
            else if (first.Key == "no")
            {
                options.Add(new(name, null));
            }
            else
            {
                SkipSequenceValue(name);
                options.Add(new(name, TextFrom(first)));
            }
        }

        return options;
    }

    private void SkipSequenceValue(string option)
    {
        if (option == "as")
        {
            TryParse(ParseType);
        }
        else if (option != "cycle")
        {
            AcceptAny("-", "+");
            Advance();
        }
    }

    private static Option PersistenceOf(string? word) => Option.Of("persistence", word == "unlogged" ? word : null);

    /// <summary>Parses an option of a function or procedure, if one stands here.</summary>
    private Option? ParseRoutineOption()
    {
        var first = Current;
        if (AcceptAny("set", "reset") is { } verb)
        {
            return ParseRoutineSetting(verb, first);
        }

        var name = Array.Find(RoutineOptions, option => AcceptAny(option.Starts) is not null).Name;
        if (name is not ("cost" or "rows" or "support"))
        {
            return name is null ? null : Option.Of(name, TextFrom(first));
        }

        SkipValue();
        return new(name, TextFrom(first));
    }

    /// <summary>RESET ALL has the name of no setting, and stands for them all.</summary>
    private Option ParseRoutineSetting(string verb, Token first)
    {
        var setting = Current;
        if (!Accept("time zone"))
        {
            SkipValue();
        }

        var name = $"set {Ascii.ToLower(TextFrom(setting)).Trim('"')}";
        if (verb == "reset" || AcceptAny("to default", "= default") is not null)
        {
            return new(name, null);
        }

        AcceptAny("to", "=", "from");
        do
        {
            SkipValue();
        }
        while (Accept(","));
        return new(name, TextFrom(first));
    }

    /// <summary>Moves past a number, a string or a dotted name.</summary>
    private void SkipValue()
    {
        AcceptAny("-", "+");
        do
        {
            Index += AtEnd || Current.Kind == TokenKind.Invalid ? 0 : 1;
        }
        while (Accept("."));
    }

    /// <summary>Parses the name after COLLATE, and returns its SQL.</summary>
    private string ParseCollation()
    {
        var first = Current;
        ParseDottedName(ParseLabel());
        return TextFrom(first);
    }
}
