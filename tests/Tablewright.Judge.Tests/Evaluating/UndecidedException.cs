namespace Tablewright.Judge.Evaluating;

/// <summary>SQL allows the case more than one answer, so it cannot be judged.</summary>
internal sealed class UndecidedException(string reason) : Exception(reason);
