namespace Tablewright.Rendering;

/// <summary>The words that a cast of text takes for true and for false, as lists in SQL.</summary>
internal static class Truths
{
    public const string Yes = "'true', 't', 'yes', 'y', 'on', '1'";
    public const string No = "'false', 'f', 'no', 'n', 'off', '0'";
}
