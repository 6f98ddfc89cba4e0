namespace Tablewright.Judge.Judging;

internal enum Outcome { Right, Refused, Undecided, Wrong }

/// <summary>How one case went.</summary>
/// <param name="Outcome">The outcome.</param>
/// <param name="Reason">Why it was refused or undecided, or which check failed and how, in words that do not vary with the case.</param>
internal sealed record Verdict(Outcome Outcome, string Reason = "")
{
    public const string WrongAnswer = "wrong answer";

    public IReadOnlyCollection<string> Features { get; init; } = [];

    public bool HasRows { get; init; }

    /// <summary>The program, its SQL, and what was expected and what came.</summary>
    public string Details { get; init; } = "";
}

/// <summary>A check gave something other than the model's answer.</summary>
internal sealed class WrongAnswerException(string expected, string actual) : Exception($"expected: {expected}\nactual:   {actual}");
