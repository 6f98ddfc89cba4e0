using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Expanding;

/// <summary>Follows psql's <c>\if</c> through one file, and cuts out what it passes over. One that cannot be decided stays.</summary>
internal sealed class Branches(List<Edit> edits)
{
    private readonly Stack<Choice> _open = [];

    public bool IsActive => _open.All(choice => choice.SkippedFrom is null);

    /// <summary>Whether it is active, whichever way the conditions that are not known turn out.</summary>
    public bool IsCertain => IsActive && _open.All(choice => choice.IsDecided);

    /// <param name="command">The command's name, which is one of a choice.</param>
    /// <param name="condition">Whether its condition holds, or null if that is not known.</param>
    /// <param name="line">Where it stands.</param>
    public void Run(string command, bool? condition, Span line)
    {
        if (command == "if")
        {
            _open.Push(new() { IsDecided = condition is not null });
        }

        if (_open.Count == 0)
        {
            return;
        }

        var choice = command == "endif" ? _open.Pop() : _open.Peek();
        if (!choice.IsDecided)
        {
            return;
        }

        // A later condition that is not known begins a choice of its own.
        var isOpen = command == "elif" && condition is null && !choice.WasTaken;
        edits.Add(new(new(choice.SkippedFrom ?? line.Start, line.End), isOpen ? @"\if" : ""));
        var isTaken = !choice.WasTaken && (command == "else" || condition != false);
        (choice.IsDecided, choice.WasTaken, choice.SkippedFrom) = (!isOpen, choice.WasTaken || isTaken, isTaken ? null : line.End);
    }

    private sealed class Choice
    {
        public bool IsDecided { get; set; }

        public bool WasTaken { get; set; }

        public int? SkippedFrom { get; set; }
    }
}
