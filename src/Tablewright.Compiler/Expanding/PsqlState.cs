using System.Text.RegularExpressions;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Expanding;

/// <summary>The variables of psql, which <c>\set</c> adds to those that the settings give.</summary>
internal sealed class PsqlState(FileSettings settings)
{
    private const RegexOptions Options = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private static readonly Regex Argument = new(
        @"'(?<text>([^'\\]|''|\\.)*)'|:\{\?(?<test>\w+)\}|:(?<quote>['""]?)(?<name>\w+)\k<quote>"
        + @"|(?<shell>`[^`]*`)|(?<text>""[^""]*""|[^\s'`:""]+|:)",
        Options);

    private static readonly Regex Escape = new(@"''|\\.", Options);

    /// <summary>Null for a variable whose value only a running psql has.</summary>
    private readonly Dictionary<string, string?> _values = [];

    /// <summary>Whether a query may have set any variable.</summary>
    private bool _hasFetched;

    public string? ValueOf(string name) => _values.TryGetValue(name, out var value) ? value : settings.ValueOf(name);

    /// <summary>Whether the value comes from outside the files.</summary>
    public bool IsGiven(string name) => !_values.ContainsKey(name);

    public void Run(string command, string arguments)
    {
        var parts = arguments.Split([' ', '\t'], 2);
        _hasFetched |= command == "gset";
        if (command == "set" && Read(parts.ElementAtOrDefault(1) ?? "") is { } value)
        {
            _values[parts[0]] = value;
        }
        else if (command is "set" or "getenv" or "prompt" && settings.ValueOf(parts[0]) is null)
        {
            _values[parts[0]] = null;
        }
        else if (command == "unset")
        {
            _values.Remove(parts[0]);
        }
    }

    /// <summary>The arguments of a command as one text, or null if a part of them is not known.</summary>
    public string? Read(string arguments)
    {
        var parts = Argument.Matches(arguments).Cast<Match>().Select(ValueOf).ToList();
        return parts.Contains(null) ? null : string.Concat(parts);
    }

    public bool? Decide(string arguments) => Ascii.ToLower(Read(arguments) ?? "") switch
    {
        "true" or "t" or "on" or "yes" or "y" or "1" => true,
        "false" or "f" or "off" or "no" or "n" or "0" => false,
        _ => null,
    };

    private string? ValueOf(Match argument)
    {
        if (argument.Groups["test"] is { Success: true, Value: var tested })
        {
            return ValueOf(tested) is not null ? "true" : _hasFetched || _values.ContainsKey(tested) ? null : "false";
        }

        if (argument.Groups["name"].Success)
        {
            var form = VariableSyntax.FormOf(argument.Groups["quote"].Value);
            return ValueOf(argument.Groups["name"].Value) is { } value ? VariableSyntax.Write(value, form) : null;
        }

        var text = argument.Groups["text"].Value;
        return argument.Groups["shell"].Success ? null
            : argument.Value[0] == '\''
                ? Escape.Replace(text, escape => escape.Value switch { @"\n" => "\n", @"\t" => "\t", _ => escape.Value[1..] })
            : text;
    }
}
