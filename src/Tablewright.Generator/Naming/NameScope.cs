using System.Globalization;
using System.Text;

namespace Tablewright.Generator.Naming;

/// <summary>Asks for the C# name of one SQL object.</summary>
/// <param name="SqlName">The object's name.</param>
/// <param name="Suffix">What follows its PascalCase form, such as <c>Record</c>.</param>
/// <param name="Kind">Tells it from an object of another kind that has the same SQL name and suffix. It shows only in a collision.</param>
internal readonly record struct NameRequest(string SqlName, string Suffix = "", string Kind = "");

/// <summary>
/// Gives out the names of one C# namespace or type. A plain name that several objects ask for goes to none of them: each gets a name
/// made from its own SQL name alone. So a change to a schema can take a name away, but can never hand it to another object.
/// </summary>
internal sealed class NameScope
{
    private readonly Dictionary<NameRequest, string> _names = [];

    /// <param name="requests">Every object in the scope.</param>
    /// <param name="reserved">Names that C# or the generated code already uses there.</param>
    public NameScope(IEnumerable<NameRequest> requests, Func<string, bool> reserved)
    {
        var claimants = new Dictionary<string, NameRequest>();
        foreach (var request in requests.Where(request => !_names.ContainsKey(request)))
        {
            var plain = PlainName.Of(request.SqlName) + request.Suffix;
            if (claimants.TryGetValue(plain, out var first))
            {
                (_names[first], _names[request]) = (Apart(plain, first), Apart(plain, request));
                continue;
            }

            claimants[plain] = request;
            while (reserved(plain))
            {
                plain += "_";
            }

            _names[request] = plain;
        }
    }

    public NameScope(IEnumerable<string> sqlNames, Func<string, bool> reserved)
        : this(sqlNames.Select(name => new NameRequest(name)), reserved)
    {
    }

    public string this[NameRequest request] => _names[request];

    public string this[string sqlName] => _names[new NameRequest(sqlName)];

    private static string Apart(string plain, NameRequest request) => $"{plain}{request.Kind}_{Escape(request.SqlName)}";

    /// <summary>Spells a name in identifier characters, so that different names stay different: a space is <c>_x0020</c>.</summary>
    private static string Escape(string sqlName)
    {
        var escaped = new StringBuilder();
        for (var index = 0; index < sqlName.Length; index++)
        {
            var c = sqlName[index];
            if (PlainName.IsWordCharacter(c) || (c == '_' && !LooksEscaped(sqlName, index)))
            {
                escaped.Append(c);
            }
            else
            {
                escaped.Append("_x").Append(((int)c).ToString("X4", CultureInfo.InvariantCulture));
            }
        }

        return escaped.Length <= PlainName.MaxLength
            ? escaped.ToString()
            : $"{escaped.ToString(0, PlainName.MaxLength)}_{StableHash.Of(sqlName):X16}";
    }

    private static bool LooksEscaped(string text, int underscore) =>
        underscore + 2 < text.Length && text[underscore + 1] == 'x' && text[underscore + 2] is (>= '0' and <= '9') or (>= 'A' and <= 'F');
}
