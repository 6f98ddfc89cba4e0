using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

// A variable without a value is an error only where its value could change a type.
internal abstract partial class SqlParser
{
    private const int LongestSetting = 40;

    /// <summary>The statement that has just been parsed, unless it cannot be replayed without the values of its variables.</summary>
    private Statement? RequireValues(Statement? statement)
    {
        if (statement is not null && FindPathVariable() is { } path)
        {
            _hasErrors = true;
            ReportVariable(path with { IsVariable = true });
            return null;
        }

        if (statement is null or { IsDetail: true } || !HasVariables(_statementStart, Index))
        {
            return statement;
        }

        var tokens = Enumerable.Range(_statementStart, Index - _statementStart).Select(TokenAt).ToList();
        var setsPath = tokens.Exists(token => Ascii.ToLower(token.Value) == "search_path") || At("set schema", _statementStart);
        var isQuery = statement is CreateFromQuery or CreateTable { Query: not null };
        var needed = tokens.Where((token, i) => token.IsVariable && (setsPath || !Variables.IsHarmlessAt(tokens, i, isQuery))).ToList();
        if (needed.Count == 0)
        {
            return statement;
        }

        var changesNoType = statement is AlterTable { Actions: [] }
            || tokens is [{ Key: "create" }, { Key: "schema" }, ..]
            || (tokens[0].Key is "select" or "call" or "set" or "perform" && !isQuery && !setsPath);
        if (!changesNoType)
        {
            _hasErrors = true;
            needed.ForEach(ReportVariable);
        }

        return null;
    }

    /// <summary>Blames a variable for a syntax error at it or just after it, if there is one.</summary>
    private bool TryBlameVariable()
    {
        // A dollar quote where no string can stand is the text between two variables.
        var isTag = Current.Kind == TokenKind.String && Source.Text[Current.Span.Start] == '$'
            && Source.Text[Current.Span.Start + 1] != '$';
        var cause = Current.IsVariable || isTag ? Current : TokenAt(Math.Max(_statementStart, Index - 1));
        if (cause.IsVariable || isTag)
        {
            ReportVariable(isTag ? cause with { Span = new(cause.Span.Start, Source.Text.IndexOf('$', cause.Span.Start + 1) + 1) } : cause);
        }

        return cause.IsVariable || isTag;
    }

    /// <summary>A search path may be given in quotes, where a variable is otherwise taken for text.</summary>
    private Token? FindPathVariable()
    {
        var isSetting = TokenAt(_statementStart).Key is "set" or "select" && Index - _statementStart < LongestSetting;
        var tokens = Enumerable.Range(_statementStart, isSetting ? Index - _statementStart : 0).Select(TokenAt);
        return tokens.SkipWhile(token => Ascii.ToLower(token.Value) != "search_path")
            .Where(token => token.Kind == TokenKind.String && Variables.In(token with { IsVariable = true }, Source).Any())
            .Select(token => (Token?)token)
            .FirstOrDefault();
    }

    private bool HasVariables(int start, int end)
    {
        while (start < end && !TokenAt(start).IsVariable)
        {
            start++;
        }

        return start < end;
    }

    /// <summary>Each variable is reported once in a file.</summary>
    private void ReportVariable(Token token)
    {
        foreach (var (span, name, _) in Variables.In(token, Source))
        {
            var message = $"The variable '{name}' has no value, and the types depend on it. "
                + $"Give it one with Variables=\"{name}=...\" on the SqlSchema item, or with --var {name}=... for the tool.";
            if (!Diagnostics.Items.Any(known => known.Message == message))
            {
                Diagnostics.Add(SchemaRules.UnsetVariable, message, Source.Locate(span));
            }
        }
    }
}
