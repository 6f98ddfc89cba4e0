#if COMPILER
namespace Tablewright.Compiler.Text;
#else
namespace Tablewright.Migrations;
#endif

/// <summary>How the value of a variable is written into SQL. Compiled programs hold these numbers.</summary>
internal enum VariableForm
{
    AsItIs = 0,

    /// <summary>psql's <c>:'name'</c>.</summary>
    Literal = 1,

    /// <summary>psql's <c>:"name"</c>.</summary>
    QuotedName = 2,
}

/// <summary>The variables in SQL files. The compiler and the migrator are both built from this file.</summary>
internal static class VariableSyntax
{
    /// <summary><c>${name}</c>, <c>{{name}}</c> and <c>$name$</c>, which their tools replace wherever they stand.</summary>
    public const string Placeholder =
        @"\$\{(?<name>\w[\w.:-]{0,99})\}|\{\{[ ]?\.?(?<name>[^\W\d][\w.-]{0,99})[ ]?\}\}|\$(?<name>[^\W\d][\w-]{0,99})\$";

    public static VariableForm FormOf(string quote) => quote switch
    {
        "'" => VariableForm.Literal,
        "\"" => VariableForm.QuotedName,
        _ => VariableForm.AsItIs,
    };

    public static string Write(string value, VariableForm form) => form switch
    {
        VariableForm.Literal => $"'{value.Replace("'", "''")}'",
        VariableForm.QuotedName => $"\"{value.Replace("\"", "\"\"")}\"",
        _ => value,
    };
}
