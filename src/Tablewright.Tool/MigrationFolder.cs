using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Tablewright.Tool;

/// <summary>Names new migrations after the pattern of the latest one.</summary>
internal sealed partial class MigrationFolder
{
    private const string FirstName = "0000_none.sql";

    private readonly string _folder;
    private readonly Match _name;

    /// <summary>The name of the file, where each migration has a folder of its own.</summary>
    private readonly string? _inner;

    private string _version;

    /// <param name="latest">The path of the latest migration.</param>
    /// <exception cref="IOException">Its name has no number to go on from.</exception>
    public MigrationFolder(string latest)
    {
        (_folder, _name) = (Path.GetDirectoryName(latest)!, Numbered().Match(Path.GetFileName(latest)));
        if (!_name.Success)
        {
            _inner = Path.GetFileName(latest);
            (_folder, _name) = (Path.GetDirectoryName(_folder) ?? "", Numbered().Match(Path.GetFileName(_folder)));
        }

        _version = _name.Success ? _name.Groups["version"].Value : throw new IOException(
            $"The name of '{latest}' has no number to go on from. Write the output of 'tablewright diff' to a file of your own naming.");
    }

    /// <summary>A folder that has no migration yet.</summary>
    public static MigrationFolder Start(string folder) => new(Path.Combine(folder, FirstName));

    /// <summary>The path of the file that would undo a migration, where its name says that it is one of a pair.</summary>
    public static string? UndoingOf(string path) => Up().IsMatch(path) ? Up().Replace(path, "down") : null;

    /// <summary>The path of one more migration.</summary>
    public string Next(string title, DateTime now)
    {
        _version = After(_version, now);

        // Flyway's B is a baseline, which only a new database gets.
        var prefix = _name.Groups["prefix"].Value is "B" ? "V" : _name.Groups["prefix"].Value;
        var separator = _name.Groups["separator"].Value is { Length: > 0 } given ? given : "_";
        return Path.Combine(_folder, $"{prefix}{_version}{separator}{title}{_name.Groups["ending"].Value}", _inner ?? "");
    }

    /// <summary>The present time where the version is one, and otherwise or if that would not be later, the next number.</summary>
    private static string After(string version, DateTime now)
    {
        var digits = string.Concat(version.Where(char.IsAsciiDigit));
        var time = digits switch
        {
            ['1', '9', ..] or ['2', '0', ..] when digits.Length is 8 or 12 or 14 or 17 =>
                now.ToString("yyyyMMddHHmmssfff", CultureInfo.InvariantCulture),
            ['1', ..] when digits.Length is 10 or 13 && digits == version =>
                new DateTimeOffset(now).ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture),
            _ => "",
        };
        if (string.CompareOrdinal(time, 0, digits, 0, digits.Length) > 0)
        {
            var taken = 0;
            return string.Concat(version.Select(c => char.IsAsciiDigit(c) ? time[taken++] : c));
        }

        var last = version[version.TrimEnd("0123456789".ToCharArray()).Length..];
        var next = (BigInteger.Parse(last, CultureInfo.InvariantCulture) + 1).ToString(CultureInfo.InvariantCulture);
        return version[..^last.Length] + next.PadLeft(last.Length, '0');
    }

    [GeneratedRegex(
        @"^(?<prefix>[A-Za-z]*[-_]?)(?<version>\d+([._]\d+)*(?=__)|(19|20)\d\d([-_]?\d+)+(?![A-Za-z])|\d+(\.\d+)*)"
        + @"(?<separator>(?![._-]up\.sql$|\.sql$)([-_ ]+|\.)|).*?(?<ending>([._-]up)?\.sql)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Numbered();

    [GeneratedRegex(@"(?<=[._/\\-])up(?=\.sql$)", RegexOptions.IgnoreCase)]
    private static partial Regex Up();
}
