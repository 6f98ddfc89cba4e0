namespace Tablewright.Execution;

/// <summary>Reads connection strings without ever quoting one, since any part of a malformed one may be a part of its password.</summary>
internal static class ConnectionText
{
    /// <param name="connectionString">Settings with semicolons between them.</param>
    /// <param name="driver">The name of the driver whose settings they are.</param>
    /// <param name="parse">Gives them to the driver.</param>
    public static T Read<T>(string connectionString, string driver, Func<string, T> parse)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        if (TryParse(connectionString) is { } settings)
        {
            return settings;
        }

        if (connectionString.Split('=')[0].Contains("://", StringComparison.Ordinal))
        {
            throw Invalid("It is a URL whose scheme is not one of this engine's.");
        }

        // The first setting that spoils the text for good. A quoted semicolon spoils it only for a while.
        var parts = connectionString.Split(';');
        var sound = Enumerable.Range(1, parts.Length - 1).LastOrDefault(count => TryParse(string.Join(';', parts[..count])) is not null);
        throw Invalid($"{driver} does not know setting {sound + 1}, or cannot read its value. Quote a value that has a ';'.");

        T? TryParse(string text)
        {
            try
            {
                return parse(text);
            }
            catch (Exception error) when (IsRefusal(error))
            {
                return default;
            }
        }
    }

    /// <summary>Whether it is what a driver throws for a bad keyword or value.</summary>
    public static bool IsRefusal(Exception error) =>
        error is ArgumentException or FormatException or OverflowException or InvalidCastException or InvalidOperationException;

    public static ArgumentException Invalid(string why) => new($"The connection string is not valid. {why}");
}
