using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

// What no type depends on is parsed as far as it is understood, and is never the cause of a diagnostic.
internal abstract partial class SqlParser
{
    /// <summary>Parses a statement that <see cref="Statement.IsDetail"/>, or passes over it if it is not understood.</summary>
    protected Statement? ParseDetail(Func<Statement?> parse)
    {
        var statement = TryParse(parse);
        PassOver();
        return statement;
    }

    /// <summary>Parses what may well not be understood. If it is not, nothing is read or reported.</summary>
    protected T? TryParse<T>(Func<T?> parse)
        where T : class
    {
        var (start, before) = (Index, Diagnostics.Contents);
        try
        {
            var result = parse();
            if (Enumerable.Range(start, Math.Max(0, Index - start)).All(index => TokenAt(index).Kind != TokenKind.Invalid))
            {
                return result;
            }
        }
        catch (SchemaException)
        {
            // The engine will say what is wrong with it, if anything is.
        }
        finally
        {
            Diagnostics.Contents = before;
        }

        Index = start;
        return null;
    }

    /// <summary>Parses an expression that ends its statement. One that is not understood is kept as a value that is not known.</summary>
    protected Expression ParseLastExpression() =>
        TryParse(ParseExpression) ?? new UnparsedValue { Span = RestFrom(Current) };

    /// <summary>Parses an expression in parentheses. One that is not understood is kept as a value that is not known.</summary>
    protected Expression ParseParenthesizedLeniently()
    {
        var first = Current;
        var value = TryParse(() => InParentheses(ParseExpression));
        if (value is null)
        {
            SkipParentheses();
        }

        return (value ?? new UnparsedValue()) with { Span = SpanFrom(first) };
    }
}
