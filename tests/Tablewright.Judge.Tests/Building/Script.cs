using System.Reflection;
using System.Runtime.CompilerServices;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Building;

/// <summary>Calls the public API, and keeps the C# of the calls for a report and their names as a measure of coverage.</summary>
internal sealed class Script
{
    private static readonly Dictionary<string, string> Operators = new()
    {
        ["=="] = "op_Equality",
        ["!="] = "op_Inequality",
        ["<"] = "op_LessThan",
        [">"] = "op_GreaterThan",
        ["<="] = "op_LessThanOrEqual",
        [">="] = "op_GreaterThanOrEqual",
        ["+"] = "op_Addition",
        ["-"] = "op_Subtraction",
        ["*"] = "op_Multiply",
        ["/"] = "op_Division",
        ["%"] = "op_Modulus",
        ["&"] = "op_BitwiseAnd",
        ["|"] = "op_BitwiseOr",
        ["!"] = "op_LogicalNot",
        ["Negate"] = "op_UnaryNegation",
    };

    private readonly List<string> _lines = [];

    public SortedSet<string> Features { get; } = new(StringComparer.Ordinal);

    public static bool CanCall(string name, params Code[] arguments) => Find(name, null, arguments) is not null;

    public Code Call(string name, params Code[] arguments) => Call(name, null, arguments);

    public Code Call(string name, Type? typeArgument, params Code[] arguments)
    {
        var method = Find(name, typeArgument, arguments)
            ?? throw new MissingMethodException($"No {name} takes ({string.Join(", ", arguments.Select(argument => argument.Type))}).");
        var given = arguments.Skip(method.IsStatic ? 0 : 1).Select(argument => argument.Value).ToList();
        object?[] values = [.. given, .. method.GetParameters().Skip(given.Count).Select(parameter => parameter.DefaultValue)];
        var text = Spell(name + (typeArgument is null ? "" : $"<{Display.Of(typeArgument)}>"), method, arguments);
        Features.Add(name);
        try
        {
            var result = method.Invoke(method.IsStatic ? null : arguments[0].Value, BindingFlags.DoNotWrapExceptions, null, values, null);
            return new(result, method.ReturnType, text);
        }
        catch (Exception)
        {
            Write($"{text}; // throws");
            throw;
        }
    }

    /// <summary>Counts a feature that has no method of its own.</summary>
    public Code Note(string feature, Code code)
    {
        Features.Add(feature);
        return code;
    }

    public Code Declare(Code code)
    {
        var name = $"v{_lines.Count + 1}";
        Write($"var {name} = {code.Text};");
        return code with { Text = name };
    }

    public void Write(string line) => _lines.Add(line);

    public override string ToString() => string.Join('\n', _lines);

    private static MethodInfo? Find(string name, Type? typeArgument, Code[] arguments) =>
        Overloads.Find(Operators.GetValueOrDefault(name, name), [.. arguments.Select(argument => argument.Type)], typeArgument);

    private static string Spell(string name, MethodInfo method, Code[] arguments)
    {
        var texts = Array.ConvertAll(arguments, argument => argument.Text);
        return texts switch
        {
            [var only] when name is nameof(Bridges.Untyped) or nameof(Bridges.Holds) => only,
            [var only] when Operators.ContainsKey(name) => $"{(name == "!" ? "!" : "-")}{only}",
            [var left, var right] when Operators.ContainsKey(name) => $"({left} {name} {right})",
            [var target, .. var rest] when !method.IsStatic || method.IsDefined(typeof(ExtensionAttribute)) =>
                $"{target}.{name}({string.Join(", ", rest)})",
            _ => $"{name}({string.Join(", ", texts)})",
        };
    }
}
