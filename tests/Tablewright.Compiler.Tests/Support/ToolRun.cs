using Tablewright.Tool;

namespace Tablewright.Compiler.Tests.Support;

/// <summary>One run of the <c>tablewright</c> command.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Errors)
{
    public static ToolRun Of(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        return new(Commands.RunAsync(arguments, output, errors).GetAwaiter().GetResult(), output.ToString(), errors.ToString());
    }
}
