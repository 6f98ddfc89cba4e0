using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

internal enum TokenKind
{
    End,
    Word,
    QuotedName,
    String,
    Number,

    /// <summary>A bit string or a blob.</summary>
    Binary,
    Parameter,
    Punctuation,
    Operator,

    /// <summary>A line for the command-line client, such as psql's <c>\connect</c>.</summary>
    ClientCommand,

    /// <summary>Text that is no token. Its value says why.</summary>
    Invalid,
}

/// <param name="Kind">What it is.</param>
/// <param name="Span">Where it is.</param>
/// <param name="Value">Its text, with quotes and escapes resolved.</param>
/// <param name="Key">What the grammar matches: a word in lower case, or a symbol. Empty for other tokens.</param>
internal readonly record struct Token(TokenKind Kind, Span Span, string Value, string Key = "")
{
    /// <summary>It holds a variable that has got no value.</summary>
    public bool IsVariable { get; init; }
}
