using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// Keys, indexes and checks.
internal sealed partial class MySqlParser
{
    private static readonly ConstraintKind[] Indexes = [ConstraintKind.PrimaryKey, ConstraintKind.Unique, ConstraintKind.Index];

    protected override KeyElement ParseKeyElement()
    {
        var value = At("(") ? ParseParenthesizedLeniently() : KeyElement.Of(ParseName("a column name")).Value;
        var first = Current;
        if (At("("))
        {
            SkipParentheses();
        }

        // What is WITHOUT OVERLAPS is a period, and no column.
        var isPeriod = AcceptAny("asc", "desc", "without overlaps") == "without overlaps";
        return new(isPeriod ? new UnparsedValue { Span = value.Span } : value, TextFrom(first));
    }

    /// <summary>An index with no parts yet, of the sort that the first word of its definition says.</summary>
    private static ConstraintDefinition IndexOf(string sort, Name? name) =>
        ConstraintDefinition.On(sort == "unique" ? ConstraintKind.Unique : ConstraintKind.Index, name)
            .With(Option.Of("sort", sort is "fulltext" or "spatial" or "vector" ? sort : null));

    /// <summary>Parses a key, an index or a check, if one starts here.</summary>
    private AddConstraint? ParseKey()
    {
        var first = Current;
        var isOptional = At("constraint if not exists");
        var name = ParseConstraintName();
        if (At("check"))
        {
            return new(ParseCheck(name)) { IsOptional = isOptional };
        }

        string[] starts = ["primary key", "foreign key", "unique", "key", "index", "fulltext", "spatial", "vector index", "vector key"];
        if ((first.Key == "constraint" ? ExpectAny(starts) : AcceptAny(starts)) is not { } start)
        {
            return null;
        }

        AcceptAny("key", "index");
        isOptional |= Accept("if not exists");
        var indexName = At("(") || At("using") ? null : ParseName("a name or '('");
        var key = ParseKeyParts(start switch
        {
            "primary key" => new(ConstraintKind.PrimaryKey, null, []),
            "foreign key" => new(ConstraintKind.ForeignKey, name ?? indexName, []),
            _ => IndexOf(start.Split(' ')[0], indexName ?? name),
        });
        key = key with { Span = first.Span };
        return new(key.Kind == ConstraintKind.ForeignKey ? ParseReferences(key) : key) { IsOptional = isOptional };
    }

    private Name? ParseConstraintName()
    {
        var isNamed = AcceptAny("constraint if not exists", "constraint") is not null && IsName(Current);
        return isNamed ? ParseName() : null;
    }

    private ConstraintDefinition ParseCheck(Name? name)
    {
        var check = new ConstraintDefinition(ConstraintKind.Check, name, []) { Span = Advance().Span };
        check = check with { Condition = InParentheses(ParseExpression) };
        return check.With(Option.Of("enforced", AcceptAny("enforced", "not enforced")));
    }

    private AlterTable ParseIndex(NewObject index, string sort)
    {
        var name = index.Name.Last;
        var key = IndexOf(sort, name).With(ParseIndexOptions()) with { Span = name.Span };
        Expect("on");
        var table = ParseObjectName("a table");
        var add = new AddConstraint(ParseKeyParts(key)) { IsOptional = index.IfNotExists };
        var drop = new DropConstraint(name) { Kinds = Indexes, IsOptional = true };
        return PassOverAs(new AlterTable(table, index.OrReplace ? [drop, add] : [add]));
    }

    private ConstraintDefinition ParseKeyParts(ConstraintDefinition key)
    {
        key = key.With(ParseIndexOptions()) with { Elements = ParenthesizedList(ParseKeyElement) };
        return key.With(ParseIndexOptions());
    }

    /// <summary>ALGORITHM and LOCK say how an index is built, and are not kept.</summary>
    private List<Option> ParseIndexOptions()
    {
        List<Option> options = [];
        while (true)
        {
            var first = Current;
            if (AcceptAny("using", "type", "comment", "with parser", "key_block_size") is not null
                || (IsName(Current) && Peek(1).Key == "="))
            {
                Index += Peek(1).Key == "=" ? 1 : 0;
                Accept("=");
                ParseOptionValue();
                options.Add(new(Ascii.ToLower(first.Value), first.Key is "algorithm" or "lock" ? null : TextFrom(first)));
            }
            else if (AcceptAny("visible", "invisible", "ignored", "not ignored") is { } use)
            {
                options.Add(Option.Of("use", use));
            }
            else
            {
                return options;
            }
        }
    }

    private ConstraintDefinition ParseReferences(ConstraintDefinition key)
    {
        Expect("references");
        key = key with { Target = ParseObjectName("a table"), TargetColumns = ParseOptionalColumnNames() };
        AcceptAny("match full", "match partial", "match simple");
        while (!At("on update current_timestamp") && ParseReferentialAction() is { } action)
        {
            key = key.With(action);
        }

        return key;
    }
}
