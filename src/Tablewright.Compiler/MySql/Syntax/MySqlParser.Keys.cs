using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.MySql.Syntax;

// Keys, indexes and checks.
internal sealed partial class MySqlParser
{
    private static readonly KeyKind[] Indexes = [KeyKind.Primary, KeyKind.Unique, KeyKind.Index];

    /// <summary>Parses a key, an index or a check, if one starts here.</summary>
    private KeyDefinition? ParseKey()
    {
        var first = Current;
        var isOptional = At("constraint if not exists");
        var name = ParseConstraintName();
        if (At("check"))
        {
            return ParseCheck(name) with { IsOptional = isOptional };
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
            "primary key" => new(KeyKind.Primary, null, [], first.Span),
            "foreign key" => new(KeyKind.Foreign, name ?? indexName, [], first.Span),
            _ => new(start == "unique" ? KeyKind.Unique : KeyKind.Index, indexName ?? name, [], first.Span),
        });
        return (key.Kind == KeyKind.Foreign ? ParseReferences(key) : key) with { IsOptional = isOptional };
    }

    private Name? ParseConstraintName()
    {
        var isNamed = AcceptAny("constraint if not exists", "constraint") is not null && IsName(Current);
        return isNamed ? ParseName() : null;
    }

    private KeyDefinition ParseCheck(Name? name)
    {
        var first = Advance();
        InParentheses(ParseExpression);
        AcceptAny("enforced", "not enforced");
        return new(KeyKind.Check, name, [], first.Span);
    }

    private AlterTable ParseIndex(NewObject index, KeyKind kind)
    {
        SkipIndexOptions();
        Expect("on");
        var table = ParseObjectName("a table");
        var name = index.Name.Last;
        var key = ParseKeyParts(new(kind, name, [], name.Span) { IsOptional = index.IfNotExists });
        return PassOverAs(new AlterTable(table, false, index.OrReplace ? [new DropKey(name, Indexes) { IsOptional = true }, key] : [key]));
    }

    private KeyDefinition ParseKeyParts(KeyDefinition key)
    {
        SkipIndexOptions();
        var parts = ParenthesizedList(() =>
        {
            var column = At("(") ? null : ParseName("a column name");
            if (At("("))
            {
                SkipParentheses();
            }

            return AcceptAny("asc", "desc", "without overlaps") == "without overlaps" ? null : column;
        });
        SkipIndexOptions();
        return key with { Columns = [.. parts.NotNull()], HasExpression = parts.Contains(null) };
    }

    private void SkipIndexOptions()
    {
        while (true)
        {
            if (AcceptAny("using", "type", "comment", "with parser", "key_block_size") is not null
                || (IsName(Current) && Peek(1).Key == "="))
            {
                Index += Peek(1).Key == "=" ? 1 : 0;
                Accept("=");
                ParseOptionValue();
            }
            else if (AcceptAny("visible", "invisible", "ignored", "not ignored") is null)
            {
                return;
            }
        }
    }

    private KeyDefinition ParseReferences(KeyDefinition key)
    {
        Expect("references");
        key = key with { Target = ParseObjectName("a table"), TargetColumns = ParseOptionalColumnNames() };
        AcceptAny("match full", "match partial", "match simple");
        while (!At("on update current_timestamp") && AcceptAny("on delete", "on update") is not null)
        {
            ExpectAny("restrict", "cascade", "set null", "no action", "set default");
        }

        return key;
    }
}
