using System.Text;
using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>
/// Reads JSON, and the YAML that changelogs are written in: no anchors and no tags. A generator shares its process with others, and so
/// cannot bring a library for them.
/// </summary>
internal sealed class YamlReader
{
    /// <summary>What nests deeper is not read.</summary>
    public const int Depth = 64;

    private const RegexOptions Options = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private static readonly Regex Key =
        new(@"\G([ \t\uFEFF]|-(?=[ \t]))*(?<key>[""']?(?<name>[\w.-]+)[""']?)[ \t]*:(?=\s|$)[ \t]*", Options);
    private static readonly Regex FlowKey = new(@"\G[""']?(?<name>[\w.-]+)[""']?\s*:\s*", Options);
    private static readonly Regex FlowStart = new(@"\G([\s\uFEFF]|-(?=\s))*(?=[\[{])", Options);
    private static readonly Regex Comment = new(@"(^|\s)#.*", Options);

    private readonly string _text;
    private int _position;

    private YamlReader(string text) => _text = text;

    private char Current => _position < _text.Length ? _text[_position] : '\0';

    public static DocumentNode Read(string text) => new YamlReader(text).ReadLines();

    private DocumentNode ReadLines()
    {
        List<(int Column, DocumentNode Node)> open = [(-1, new("", default))];
        for (; _position < _text.Length; _position = LineEnd(_position) + 1)
        {
            if (FlowStart.Match(_text, _position) is { Success: true } flow)
            {
                open.RemoveAll(outer => outer.Column >= flow.Length && outer.Column > 0);
                _position += flow.Length;
                ReadFlow(open[^1].Node, depth: 0);
            }
            else if (Key.Match(_text, _position) is { Success: true } key)
            {
                var (node, column) = (NodeOf(key), key.Groups["key"].Index - _position);
                open.RemoveAll(outer => outer.Column >= column);
                open[^1].Node.Children.Add(node);
                open.Add((column, node));
                _position += key.Length;
                ReadValue(node, column);
            }
            else if (Comment.Replace(_text[_position..LineEnd(_position)], "").Trim() is { Length: > 0 } more && more != "---")
            {
                open[^1].Node.Text = $"{open[^1].Node.Text} {more}".Trim();
            }
        }

        return open[0].Node;
    }

    private static DocumentNode NodeOf(Match key) =>
        new(key.Groups["name"].Value, new(key.Groups["name"].Index, key.Groups["name"].Index + key.Groups["name"].Length));

    private int LineEnd(int from) => from < _text.Length && _text.IndexOf('\n', from) is >= 0 and var end ? end : _text.Length;

    private void ReadValue(DocumentNode node, int column)
    {
        switch (Current)
        {
            case '|' or '>':
                node.Text = ReadBlock(column);
                break;
            case '[' or '{':
                ReadFlow(node, depth: 0);
                break;
            case '"' or '\'':
                node.Text = ReadQuoted();
                break;
            default:
                node.Text = Comment.Replace(_text[_position..LineEnd(_position)], "").Trim();
                break;
        }
    }

    /// <summary>Reads the lines that are indented beyond a column. Line ends are kept even after <c>&gt;</c>, since this is SQL.</summary>
    private string ReadBlock(int column)
    {
        List<string> lines = [];
        for (_position = LineEnd(_position); _position < _text.Length; _position = LineEnd(_position + 1))
        {
            var line = _text[(_position + 1)..LineEnd(_position + 1)];
            if (line.Trim().Length > 0 && line.TakeWhile(c => c == ' ').Count() <= column)
            {
                break;
            }

            lines.Add(line);
        }

        var indent = lines.Find(line => line.Trim().Length > 0)?.TakeWhile(c => c == ' ').Count() ?? 0;
        return string.Join("\n", lines.Select(line => line[Math.Min(indent, line.TakeWhile(c => c == ' ').Count())..]));
    }

    private string ReadQuoted()
    {
        var (quote, value) = (Current, new StringBuilder());
        for (_position++; _position < _text.Length; _position++)
        {
            var next = _position + 1 < _text.Length ? _text[_position + 1] : '\0';
            if (Current == quote && !(quote == '\'' && next == quote))
            {
                _position++;
                break;
            }

            if (Current == quote || (quote == '"' && Current == '\\'))
            {
                _position++;
                value.Append(ReadEscape());
            }
            else
            {
                value.Append(Current);
            }
        }

        return value.ToString();
    }

    private char ReadEscape()
    {
        if (Current == 'u' && _position + 4 < _text.Length && _text.Substring(_position + 1, 4) is var digits && digits.All(Uri.IsHexDigit))
        {
            _position += 4;
            return (char)Convert.ToInt32(digits, 16);
        }

        return Current switch { 'n' => '\n', 'r' => '\r', 't' => '\t', var other => other };
    }

    /// <summary>Reads from an opening bracket or brace to its closing one.</summary>
    private void ReadFlow(DocumentNode owner, int depth)
    {
        var target = owner;
        for (_position++; _position < _text.Length && Current is not (']' or '}');)
        {
            if (char.IsWhiteSpace(Current) || Current == ',')
            {
                target = Current == ',' ? owner : target;
                _position++;
            }
            else if (target == owner && FlowKey.Match(_text, _position) is { Success: true } key)
            {
                owner.Children.Add(target = NodeOf(key));
                _position += key.Length;
            }
            else if (Current is '[' or '{' && depth < Depth)
            {
                ReadFlow(target, depth + 1);
            }
            else
            {
                target.Text = Current is '"' or '\'' ? ReadQuoted() : ReadPlain();
            }
        }

        _position++;
    }

    private string ReadPlain()
    {
        var start = _position;
        _position = _text.IndexOfAny([',', ']', '}'], start + 1) is >= 0 and var end ? end : _text.Length;
        return _text[start.._position].Trim();
    }
}
