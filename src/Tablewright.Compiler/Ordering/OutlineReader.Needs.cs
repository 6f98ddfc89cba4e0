using System.Text.RegularExpressions;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Ordering;

// What a statement needs. A name counts only where the word before it says that it is an object's, and not a column's or an alias.
internal sealed partial class OutlineReader
{
    private static readonly HashSet<string> BeforeRelations = Ascii.Words(
        "join only table into like of setof returns :: sequence truncate inherit partition type view");

    private static readonly HashSet<string> BeforeColumns = Ascii.Words("( , add column exists in out inout variadic attribute");
    private static readonly HashSet<string> EndsSources =
        Ascii.Words("where group order having limit union intersect except select window set returning");
    private static readonly HashSet<string> KeyOptions = Ascii.Words(
        "match full simple partial on delete update cascade restrict no action set deferrable initially deferred immediate enforced");

    private static readonly Regex MayDoWithout = new(
        @"(?<!\bnot\s+)\bexists\b|\b(to_reg\w+|count|found|others|undefined_\w+|drop|rename)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>Reads the names from an index on.</summary>
    /// <param name="start">Where to start.</param>
    /// <param name="kind">The kind of object that the statement is about, if any.</param>
    /// <param name="strength">How much the names are needed.</param>
    private void ReadNeeds(int start, string kind, Strength strength)
    {
        // For each open parenthesis: the word before it, and whether a list of tables is going on inside.
        Stack<(string Opener, bool IsInSources)> outer = [];
        var (opener, isInSources, hasTarget) =
            ("", false, kind is "view" or "table" || (kind == "" && KeyAt(0) is not ("grant" or "revoke")));
        for (var i = start; i < _tokens.Count; i++)
        {
            var (key, before) = (KeyAt(i), KeyAt(i - 1));
            if (key == "(")
            {
                outer.Push((opener, isInSources));
                (opener, isInSources) = (before, before is "inherits" || (isInSources && before is "from" or "join" or "(" or ","));
            }
            else if (key == ")" && outer.Count > 0)
            {
                (opener, isInSources) = outer.Pop();
            }
            else if (key == "references" && KeyAt(0) is not ("grant" or "revoke"))
            {
                var isInTable = (KeyAt(0), kind) is ("create", "table") && _current is { Role: Role.Declares, Subject: not null };
                i = ReadForeignKey(i, isInTable, strength) - 1;
            }
            else if (key == "from" || EndsSources.Contains(key))
            {
                isInSources = key == "from" && before != "distinct" && opener is not ("extract" or "substring" or "trim" or "overlay");
            }
            else if (_tokens[i].Kind == TokenKind.String && (opener is "nextval" or "setval" || KeyAt(i + 2) == "regclass"))
            {
                var parts = Ascii.ToLower(_tokens[i].Value).Replace("\"", "").Split('.');
                AddNeed(new(NameSpace.Relation, parts.Length > 1 ? parts[^2] : null, parts[^1]), strength);
            }
            else if (before != "." && FindName(i) is var (name, end))
            {
                var isTarget = !hasTarget && before == "on";
                hasTarget |= isTarget;
                var isSource = isInSources && before is "from" or "," or "(";
                if (Classify(name, i, end, kind, isTarget || isSource || (before, opener) is ("as", "cast")) is { } needed)
                {
                    AddNeed(needed, strength);
                }

                // Only PostgreSQL looks into a trigger.
                if (isTarget && kind == "trigger" && !rules.ChecksCode)
                {
                    return;
                }
            }
        }
    }

    /// <summary>What the name from an index up to another is the name of, if it is of an object.</summary>
    private ObjectKey? Classify(ObjectKey name, int index, int end, string kind, bool isRelation)
    {
        var (before, after) = (KeyAt(index - 1), KeyAt(end));
        var isDefinition = kind is "table" or "type" || Routines.Contains(kind);
        var isTypeOfColumn = isDefinition && IsName(_tokens[index - 1]) && !BeforeColumns.Contains(before)
            && BeforeColumns.Contains(KeyAt(index - 2))
            && before is not ("constraint" or "key" or "select" or "index");
        var isTypeAlone = Routines.Contains(kind) && before is "(" or "," && after is "," or ")" or "[";
        return before switch
        {
            "schema" => new(NameSpace.Schema, null, name.Name),
            "collate" => new(NameSpace.Other, null, $"collation {name.Name}"),
            "server" or "index" when KeyAt(index - 2) is not ("," or "add" or "unique") =>
                new(NameSpace.Other, null, $"{before} {name.Name}"),
            "to" or "authorization" => new(NameSpace.Other, null, $"role {name.Name}"),
            "by" when KeyAt(index - 2) == "owned" => Qualify(name, "column", end),
            "function" or "procedure" or "call" => name with { Space = NameSpace.Routine },
            "=" when kind is "aggregate" or "" && KeyAt(0) == "create" =>
                name with { Space = KeyAt(index - 2) == "stype" ? NameSpace.Relation : NameSpace.Routine },
            _ when after == "%" => KeyAt(end + 1) == "type" ? Qualify(name, "column", end) : KeyAt(end + 1) == "rowtype" ? name : null,
            _ when after == "(" && !isTypeOfColumn && before is not ("on" or "into" or "::" or "table" or "only") =>
                name with { Space = NameSpace.Routine },
            _ when isRelation || isTypeOfColumn || isTypeAlone => IsCommonTable(name) ? null : name,
            "update" when index == 1 => name,
            "as" when kind == "domain" => name,
            "of" when kind == "trigger" => null,
            _ => BeforeRelations.Contains(before) && !IsCommonTable(name) ? name : null,
        };
    }

    private bool IsCommonTable(ObjectKey name) => name.Schema is null && IndexOf("with") is >= 0 and var with
        && Enumerable.Range(with + 1, _tokens.Count - with - 1)
            .Any(i => KeyAt(i - 1) is "with" or "recursive" or "," && KeyAt(i + 1) is "as" or "("
                && Ascii.ToLower(_tokens[i].Value) == name.Name);

    private void AddNeed(ObjectKey name, Strength strength)
    {
        if (name.Schema is not null)
        {
            _current.Needs.Add(new(new(NameSpace.Schema, null, name.Schema), strength));
        }

        if (name.Schema is not null || !rules.IsBuiltIn(name.Name))
        {
            _current.Needs.Add(new(name, strength));
        }
    }

    /// <summary>Reads from REFERENCES on, and returns where the key ends.</summary>
    private int ReadForeignKey(int index, bool isInTable, Strength strength)
    {
        if (FindName(index + 1) is not var (target, end))
        {
            return index + 1;
        }

        var column = KeyAt(end) == "(" ? Ascii.ToLower(_tokens[end + 1].Value) : null;
        while (KeyAt(end) == "(" || KeyOptions.Contains(KeyAt(end)) || (KeyAt(end - 1) == "set" && KeyAt(end) is "null" or "default")
            || (KeyAt(end) == "not" && KeyAt(end + 1) is "deferrable" or "enforced"))
        {
            end = KeyAt(end) == "(" && IndexOf(")", end) is > 0 and var closer ? closer + 1 : end + 1;
        }

        var key = isInTable && _checks.Keys ? FindInlineKey(index, end) : null;
        strength = !_checks.Keys ? Strength.None : key is null ? strength : Strength.Key;
        _current.Needs.Add(new(target, strength) { Column = column ?? "primary", Key = key });
        return end;
    }

    private InlineKey? FindInlineKey(int references, int end)
    {
        var first = references;
        for (var depth = 0; first > 0 && (depth > 0 || KeyAt(first - 1) is not ("," or "(")); first--)
        {
            depth += KeyAt(first - 1) switch { ")" => 1, "(" => -1, _ => 0 };
        }

        if (first == 0 || first == references)
        {
            return null;
        }

        var foreign = IndexOf("foreign", first);
        var isOfTable = foreign >= 0 && foreign < references;
        var (start, rest) = isOfTable ? (first, foreign) : (references - (KeyAt(references - 2) == "constraint" ? 2 : 0), references);
        var name = new Span(_tokens[start].Span.Start, _tokens[rest].Span.Start);
        var cut = _tokens[isOfTable ? start - 1 : start].Span.To(_tokens[end - 1].Span);
        var isAlone = isOfTable && (KeyAt(first - 1) != "," || KeyAt(end) is not ("," or ")"));
        return isAlone || start < first
            ? null
            : new(cut, name, isOfTable ? null : _tokens[first].Span, _tokens[rest].Span.To(_tokens[end - 1].Span));
    }

    /// <summary>Reads the signature and the body of a routine, or a DO block.</summary>
    private void ReadCode(string verb, int start, bool isNested)
    {
        if (!rules.ChecksCode || verb is not ("create" or "do") || isNested)
        {
            return;
        }

        var outer = _tokens;
        var body = outer.Where((token, i) => token.Kind == TokenKind.String && (verb == "do" || KeyAt(i - 1) == "as")).FirstOrDefault();
        var isPlainSql = Ascii.ToLower(outer[IndexOf("language") + 1].Value) == "sql";
        if (verb == "create")
        {
            ReadNeeds(start, KeyAt(FindKind()), Strength.Must);
        }

        var statements = body.Kind == TokenKind.String && (verb == "do" || _checks.Bodies) ? split(new(new("", body.Value))).Split() : [];
        var (subject, isOptional, isDeclaring) = (_current.Subject, _current.IsOptional, true);
        _strength = verb == "do" && MayDoWithout.IsMatch(body.Value ?? "") ? Strength.Wish : Strength.Must;
        foreach (var statement in statements)
        {
            _tokens = statement.Tokens;
            if (verb == "do")
            {
                ReadStep();
            }
            else if (isPlainSql)
            {
                ReadNeeds(1, "", Strength.Must);
            }
            else if (isDeclaring &= KeyAt(0) != "begin")
            {
                ReadDeclaration();
            }
        }

        (_tokens, _strength) = (outer, Strength.Must);
        (_current.Subject, _current.IsOptional) = (subject, isOptional || verb == "do");
    }

    /// <summary>The types of a block's variables must exist when it is made, but nothing that its statements name.</summary>
    private void ReadDeclaration()
    {
        if (FindName(KeyAt(0) == "declare" ? 2 : 1) is var (type, end))
        {
            AddNeed((KeyAt(end), KeyAt(end + 1)) is ("%", "type") ? Qualify(type, "column", end) : type, Strength.Must);
        }
    }

    private void ReadStep()
    {
        var start = _tokens.IndexWhere(token => token.Key is "create" or "alter" or "grant" or "insert");
        if (start >= 0)
        {
            _tokens = [.. _tokens.Skip(start)];
            Read(isNested: true);
        }
        else
        {
            ReadNeeds(1, "", Strength.Wish);
        }
    }
}
