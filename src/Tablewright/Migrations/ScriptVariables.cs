using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <summary>Gives the variables in a statement the values of the migration options.</summary>
internal static partial class ScriptVariables
{
    public static SchemaStatement Fill(SchemaStatement statement, IReadOnlyDictionary<string, string>? values)
    {
        if (values is null or { Count: 0 })
        {
            return statement;
        }

        var (sql, done, marks) = (new StringBuilder(), 0, statement.Marks.ToList());
        foreach (var place in PlacesIn(statement, Traits.Value).Concat(PlacesIn(statement, Traits.Variable)).OrderBy(place => place.Start))
        {
            var old = statement.Sql.Substring(place.Start, place.Length);
            var value = ValueOf(place.Name, values);
            sql.Append(FillText(statement.Sql[done..place.Start], values))
                .Append(value is null ? old : VariableSyntax.Write(value, place.Form));
            done = place.Start + place.Length;
            if (value is not null)
            {
                marks.Remove(place.Mark);
                marks = marks.ConvertAll(mark => RenameIn(mark, old.Trim('"'), value));
            }
        }

        return statement with { Sql = sql.Append(FillText(statement.Sql[done..], values)).ToString(), Marks = [.. marks] };
    }

    /// <summary>Names each variable that the engine would get as it is written.</summary>
    public static List<string> FindUnset(IEnumerable<SchemaScript> scripts) =>
    [
        .. (from script in scripts
            from statement in script.Statements
            from place in PlacesIn(statement, Traits.Variable)
            select (place.Name, At: $"{script.PathOf(statement)}({statement.Line})"))
        .DistinctBy(found => found.Name, StringComparer.OrdinalIgnoreCase)
        .Select(found => $"The variable '{found.Name}' in {found.At} has no value. Give it one in MigrationOptions.Variables, with "
            + $"--var {found.Name}=... for the tool, or with Variables=\"{found.Name}=...\" on the SqlSchema item."),
    ];

    private static string? ValueOf(string name, IReadOnlyDictionary<string, string> values) => values.GetValueOrDefault(name)
        ?? values.FirstOrDefault(value => value.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>In a string, what looks like a variable is one only if it has a value.</summary>
    private static string FillText(string text, IReadOnlyDictionary<string, string> values) =>
        Placeholder().Replace(text, found => ValueOf(found.Groups["name"].Value, values) ?? found.Value);

    /// <summary>The traits that name a table or a schema were found under the old value.</summary>
    private static string RenameIn(string mark, string old, string value)
    {
        if (mark.Split('=', 2) is not [Traits.Creates or Traits.CreatesSchema or Traits.Removes or Traits.Searches, var name]
            || old.Length == 0)
        {
            return mark;
        }

        // A schema's name is whole, and a prefix or a suffix is at an end.
        var parts = name.Split('.');
        var index = Array.FindIndex(parts, part => part.Equals(old, StringComparison.OrdinalIgnoreCase));
        var pattern = index >= 0 ? "^.*$" : $"^{Regex.Escape(old)}|{Regex.Escape(old)}$";
        index = index >= 0 ? index : parts.Length - 1;
        parts[index] = Regex.Replace(parts[index], pattern, _ => value, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        return mark[..^name.Length] + string.Join('.', parts);
    }

    private static IEnumerable<Place> PlacesIn(SchemaStatement statement, string trait) =>
        from mark in statement.ValuesOf(trait)
        let fields = mark.Split(',', 4)
        let numbers = Array.ConvertAll(fields[..3], field => int.Parse(field, CultureInfo.InvariantCulture))
        select new Place($"{trait}={mark}", numbers[0], numbers[1], (VariableForm)numbers[2], fields[3]);

    [GeneratedRegex(VariableSyntax.Placeholder, RegexOptions.CultureInvariant)]
    private static partial Regex Placeholder();

    private sealed record Place(string Mark, int Start, int Length, VariableForm Form, string Name);
}
