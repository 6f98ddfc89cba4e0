using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Ordering;

/// <summary>
/// Outlines the statements of one file. It goes by their words, since the order also matters for what the parser passes over, such as
/// a grant. This part finds what a statement does.
/// </summary>
internal sealed partial class OutlineReader(SourceText source, NeedRules rules, Func<SourceText, StatementSplitter> split)
{
    private static readonly HashSet<string> Relations = Ascii.Words("table tables view sequence type domain");
    private static readonly HashSet<string> Routines = Ascii.Words("function procedure aggregate routine");
    private static readonly HashSet<string> PerTable = Ascii.Words("trigger policy rule constraint");
    private static readonly HashSet<string> OtherKinds = Ascii.Words(
        "schema extension index role user collation server event publication configuration dictionary column database privileges");

    private static readonly HashSet<string> Declaring = Ascii.Words("create alter comment grant revoke security");

    private readonly List<Outline> _outlines = [];
    private IReadOnlyList<Token> _tokens = [];
    private Outline _current = null!;
    private List<string> _path = [];
    private (bool Keys, bool Bodies) _checks = (rules.ChecksKeys, rules.ChecksCode);
    private bool _checksRows = true;
    private int _end;

    /// <summary>How much the statement being read needs what it names. A block may first ask whether that exists.</summary>
    private Strength _strength = Strength.Must;

    public IReadOnlyList<Outline> Outlines => _outlines;

    public void Add(StatementTokens statement)
    {
        _tokens = statement.Tokens;
        var (first, after) = (_tokens[0], statement.EndIn(source));
        var end = statement.Data is not null || first.Kind == TokenKind.ClientCommand ? after : _tokens[^1].Span.Start;
        _current = new(new(Math.Min(_end, first.Span.Start), end), first.Span);
        _current.Role = _end > first.Span.Start ? Role.Pins : RoleOfStatement(statement);
        _end = Math.Max(_end, after);
        if (_current.Role == Role.Sets)
        {
            ReadSetting();
        }
        else if (_current.Role < Role.Sets)
        {
            Read(isNested: false);
        }

        // The inserts of a dump are one.
        if (_current is { InsertsRows: true, Needs.Count: <= 2 } && _outlines is [.., { InsertsRows: true } last]
            && last.Subject?.Name == _current.Subject?.Name)
        {
            _outlines[^1] = last with { Extent = last.Extent.To(_current.Extent) };
        }
        else
        {
            _outlines.Add(_current);
        }
    }

    private static bool IsName(Token token) => token.Kind is TokenKind.Word or TokenKind.QuotedName;

    private static bool IsKind(string key) =>
        Relations.Contains(key) || Routines.Contains(key) || PerTable.Contains(key) || OtherKinds.Contains(key);

    private string KeyAt(int index) => index >= 0 && index < _tokens.Count ? _tokens[index].Key : "";

    private int IndexOf(string key, int from = 0)
    {
        while (from < _tokens.Count && _tokens[from].Key != key)
        {
            from++;
        }

        return from < _tokens.Count ? from : -1;
    }

    private Role RoleOfStatement(StatementTokens statement) => _tokens switch
    {
        [{ Kind: TokenKind.ClientCommand } line, ..] when statement.Data is null =>
            Ascii.ToLower(line.Value) is ['d', 'e', 'l', ..] ? Role.FramesStatements : Role.Sets,
        [{ Key: "begin" }, { Key: not "not" }, ..] or [{ Key: "commit" or "end" or "start" }, ..] => Role.FramesStatements,
        [{ Key: "rollback" or "abort" or "savepoint" }, ..] => Role.Pins,
        [{ Key: "set" }, { Value: ['@', not '@', ..] }, ..] when !Mentions("foreign_key_checks") => Role.Runs,
        [{ Key: "set" or "reset" or "use" or "pragma" }, ..] => Role.Sets,
        [{ Key: "select" }, ..] when IndexOf("set_config") is 1 or 3 => Role.Sets,
        [{ Key: "drop" }, ..] => Role.Removes,
        _ => Declaring.Contains(_tokens[0].Key) ? Role.Declares : Role.Runs,
    };

    private bool Mentions(string word) => _tokens.Any(token => token.Value.EndsWith(word, StringComparison.OrdinalIgnoreCase));

    private void ReadSetting()
    {
        var isOff = _tokens.Count > 2 && Ascii.ToLower(_tokens[^2].Value) is "0" or "off" or "false";
        _checks.Keys = Mentions("foreign_key_checks") ? rules.ChecksKeys && !isOff : _checks.Keys;
        _checksRows = Mentions("foreign_key_checks") || Mentions("foreign_keys") ? !isOff : _checksRows;
        _checks.Bodies = Mentions("check_function_bodies") ? rules.ChecksCode && !isOff : _checks.Bodies;
        if (Mentions("search_path"))
        {
            var values = _tokens.SkipWhile(token => token.Key is not ("to" or "=")).Skip(1).Select(token => Ascii.ToLower(token.Value));
            _path = [.. values.Where(name => name is not ("$user" or "default" or "," or ";" or ""))];
        }
    }

    /// <param name="isNested">Whether the statement stands in a block, which may not run it.</param>
    private void Read(bool isNested)
    {
        var verb = _tokens[0].Key;
        _current.ConcernsAll |= verb is "grant" or "revoke" && KeyAt(IndexOf("on") + 1) == "all";
        var kindAt = verb is "create" or "alter" or "drop" or "comment" ? FindKind() : -1;
        var kind = KeyAt(kindAt);
        _current.Groups |= kind == "view" && IndexOf("group") > 0;
        var next = kindAt < 0 ? 0 : ReadSubject(verb, kind, kindAt + 1, isNested);
        if (verb is "insert" or "copy" or "replace" && !isNested && FindName(Math.Max(IndexOf("into"), 0) + 1) is var (table, end))
        {
            (_current.InsertsRows, _current.Subject, next) = (true, (table, default), end);
            _current.ChecksRows = _checksRows;
            AddNeed(table, Strength.Must);
            if (IndexOf("select") < 0)
            {
                return;
            }
        }

        if (verb == "do" || Routines.Contains(kind))
        {
            ReadCode(verb, next, isNested);
        }
        else if (verb != "drop" && kind is not ("event" or "column") && (kind != "view" || rules.ChecksViews))
        {
            var isKnown = kind.Length > 0 || verb is "create" or "grant" or "revoke" or "insert" or "update" or "delete";
            ReadNeeds(next, kind, isKnown ? _strength : Strength.Wish);
        }
    }

    /// <summary>Finds the word for the kind of object, which may follow others: OR REPLACE, UNIQUE, a definer.</summary>
    private int FindKind()
    {
        var index = _tokens.IndexWhere(token => IsKind(token.Key));
        return index > 20 ? -1 : KeyAt(index + 1) == "trigger" && KeyAt(index) is "constraint" or "event" ? index + 1 : index;
    }

    /// <summary>Reads what a statement makes, changes or drops, and returns where the rest starts.</summary>
    private int ReadSubject(string verb, string kind, int index, bool isNested)
    {
        for (; KeyAt(index) is "if" or "not" or "exists" or "only" or "concurrently"; index++)
        {
            _current.IsOptional |= KeyAt(index) == "exists";
        }

        if (kind == "index" && verb == "create" && KeyAt(1) == "unique"
            && FindName(IndexOf("on") + (KeyAt(IndexOf("on") + 1) == "only" ? 2 : 1)) is var (table, _))
        {
            Complete(table, isNested);
        }

        if (KeyAt(index) == "on" || FindName(index) is not var (found, end))
        {
            return index;
        }

        var name = Qualify(found, kind, end);
        _current.Subject ??= (name, _tokens[index].Span.To(_tokens[end - 1].Span));
        if (verb == "create")
        {
            Define(name.Space is NameSpace.Relation or NameSpace.Routine
                ? name with { Schema = name.Schema ?? _path.FirstOrDefault() }
                : name);
            if (kind == "table")
            {
                ReadKeys();
            }

            _current.Defines.AddRange(kind == "extension" ? rules.NamesOfExtension(found.Name).Distinct() : []);
            return end;
        }

        AddNeed(name, _strength);
        for (; verb == "drop" && KeyAt(end) == "," && FindName(end + 1) is var (other, otherEnd); end = otherEnd)
        {
            AddNeed(Qualify(other, kind, otherEnd), Strength.Wish);
        }

        if (verb == "alter")
        {
            ReadAlter(name, end, isNested);
        }

        return end;
    }

    private ObjectKey Qualify(ObjectKey name, string kind, int end) => kind switch
    {
        _ when Relations.Contains(kind) => name,
        _ when Routines.Contains(kind) => name with { Space = NameSpace.Routine },
        "schema" => new(NameSpace.Schema, null, name.Name),
        "column" => new(NameSpace.Relation, KeyAt(end - 4) == "." ? Ascii.ToLower(_tokens[end - 5].Value) : null, name.Schema ?? ""),
        _ when PerTable.Contains(kind) && IndexOf("on", end) is > 0 and var on && FindName(on + 1) is var (table, _) =>
            new(NameSpace.Other, null, $"{kind} {name.Name} {table.Name}"),
        _ => new(NameSpace.Other, null, $"{(kind == "user" ? "role" : kind)} {name.Name}"),
    };

    private void Define(ObjectKey name)
    {
        _current.Defines.Add(name);
        if (name.Schema is not null)
        {
            _current.Needs.Add(new(new(NameSpace.Schema, null, name.Schema), _path.Contains(name.Schema) ? Strength.Wish : Strength.Must));
        }
    }

    private void ReadAlter(ObjectKey subject, int start, bool isNested)
    {
        var (removes, adds) = (_current.IsOptional && !isNested, false);
        for (var i = start; i < _tokens.Count; i++)
        {
            removes |= KeyAt(i) == "rename" || (KeyAt(i) == "drop" && KeyAt(i + 1) is not ("not" or "default"))
                || (KeyAt(i), KeyAt(i + 1)) is ("set", "schema");
            var nameAt = i + 1 + (KeyAt(i + 1) == "column" ? 1 : 0);
            nameAt += KeyAt(nameAt) == "if" ? 3 : 0;
            if (KeyAt(i) == "add" && KeyAt(i + 1) is not ("constraint" or "foreign" or "check") && FindName(nameAt) is var (column, _))
            {
                adds = true;
                _current.Defines.Add(column with { Space = NameSpace.Column });
            }
            else if (KeyAt(i) is "to" or "as" && KeyAt(i - 1) != "owner" && removes && FindName(i + 1) is var (renamed, _))
            {
                var name = subject.Space == NameSpace.Other ? $"{subject.Name.Split(' ')[0]} {renamed.Name}" : renamed.Name;
                _current.Defines.Add(KeyAt(i - 1) == "rename" ? subject with { Name = name } : renamed with { Space = NameSpace.Column });
            }
        }

        if (removes && !isNested)
        {
            _current.Role = Role.Removes;
        }
        else if (adds || IndexOf("primary") > 0 || IndexOf("unique") > 0 || IndexOf("type", start) > 0)
        {
            Complete(subject, isNested);
        }
    }

    private void Complete(ObjectKey subject, bool isNested)
    {
        if (!isNested)
        {
            (_current.Role, _current.Subject) = (Role.Completes, (subject, default));
            ReadKeys();
        }
    }

    /// <summary>
    /// A key is on the column in whose definition it stands, or on those in the parentheses after it. A serial has a sequence.
    /// </summary>
    private void ReadKeys()
    {
        for (int i = 0, element = 0; i < _tokens.Count; i++)
        {
            element = KeyAt(i - 1) is "," or "add" or "column" || (element == 0 && KeyAt(i - 1) == "(") ? i : element;
            if (KeyAt(i) is "serial" or "bigserial" or "smallserial" or "identity" && _current.Subject is var (table, _))
            {
                _current.Defines.Add(table with { Name = $"{table.Name}_{Ascii.ToLower(_tokens[element].Value)}_seq" });
            }
            else if (KeyAt(i) is "primary" or "unique")
            {
                var listed = _tokens.Skip(i).TakeWhile(token => token.Key != ")").SkipWhile(token => token.Key is not ("(" or ","));
                var columns = listed.FirstOrDefault().Key == "(" ? listed : [];
                (_current.KeyColumns ??= [])
                    .UnionWith(columns.Append(_tokens[element]).Append(_tokens[i]).Select(token => Ascii.ToLower(token.Value)));
            }
        }
    }

    /// <summary>Reads a dotted name as that of a relation, and says where it ends.</summary>
    private (ObjectKey Name, int End)? FindName(int index)
    {
        if (index < 0 || index >= _tokens.Count || !IsName(_tokens[index]))
        {
            return null;
        }

        var last = index;
        while (KeyAt(last + 1) == "." && IsName(_tokens[last + 2]))
        {
            last += 2;
        }

        var schema = last > index ? Ascii.ToLower(_tokens[last - 2].Value) : null;
        return (new(NameSpace.Relation, schema, Ascii.ToLower(_tokens[last].Value)), last + 1);
    }
}
