using System.Globalization;

namespace Tablewright.TestServers;

/// <summary>Finds PostgreSQL's programs on this machine.</summary>
public static class PostgresPrograms
{
    /// <summary>The path of a program such as <c>initdb</c>: in <c>PG_BIN</c>, the newest installation, or on the PATH.</summary>
    public static string Find(string name)
    {
        string file = OperatingSystem.IsWindows() ? name + ".exe" : name;
        return Folders().Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException(
                $"The tests need PostgreSQL, and '{name}' was not found. Install it (apt-get install postgresql, dnf install "
                + "postgresql-server postgresql-contrib, or brew install postgresql@18), set PG_BIN to the folder of its programs, "
                + "or set TABLEWRIGHT_POSTGRES to the connection string of a server where the tests may create databases.");
    }

    private static IEnumerable<string> Folders()
    {
        string programFiles = Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles);
        string[] folders =
        [
            Environment.GetEnvironmentVariable("PG_BIN") ?? "",
            .. Installations("/usr/lib/postgresql", "*"),
            .. Installations("/usr", "pgsql-*"),
            .. Installations("/opt/homebrew/opt", "postgresql*"),
            .. Installations("/usr/local/opt", "postgresql*"),
            .. Installations(Path.Combine(programFiles, "PostgreSQL"), "*"),
            .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator),
        ];
        return folders.Where(folder => folder.Length > 0);
    }

    private static IEnumerable<string> Installations(string parent, string pattern) =>
        Directory.Exists(parent)
            ? Directory.GetDirectories(parent, pattern).OrderByDescending(MajorVersion).Select(folder => Path.Combine(folder, "bin"))
            : [];

    private static int MajorVersion(string folder)
    {
        string digits = string.Concat(Path.GetFileName(folder).SkipWhile(c => !char.IsAsciiDigit(c)).TakeWhile(char.IsAsciiDigit));
        return digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);
    }
}
