namespace Tablewright.Judge.Evaluating;

/// <summary>SQL gives the case no meaning, so the only right outcome is a refusal.</summary>
internal sealed class MustBeRefusedException(string reason) : Exception(reason);
