using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests.Syntax;

/// <summary>Parses single statements, and looks at all that their trees hold.</summary>
internal static class Trees
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Stored = [];

    public static (Statement? Statement, string Errors) TryParse(string dialect, string sql)
    {
        var diagnostics = new DiagnosticList();
        var statement = SqlDialect.Find(dialect)!.ParseStatement(new(new("query.sql", sql)), diagnostics);
        return (statement, string.Join('\n', diagnostics.Items));
    }

    public static Statement StatementOf(string dialect, string sql)
    {
        var (statement, errors) = TryParse(dialect, sql);
        Assert.True(errors.Length == 0, $"{errors}\nin {sql}");
        return statement!;
    }

    public static string Describe(Statement statement) => string.Join(' ', PartsOf(statement).Select(part => part switch
    {
        string or bool or Enum => $"'{part}'",
        IEnumerable items => $"{items.Cast<object>().Count()} items",
        _ => part?.GetType().Name ?? "null",
    }));

    public static void AssertWalkerReachesAll(Statement statement)
    {
        SyntaxNode root = statement is CallStatement call ? call.Call : Assert.IsType<DataStatement>(statement).Query;
        Assert.Equal(PartsOf(root).OfType<SyntaxNode>().Count(), SyntaxWalker.Walk(root).Count());
        Assert.Empty(SyntaxWalker.Walk(root).OfType<UnparsedValue>());
    }

    /// <summary>The words, values and parameters that can be replaced by another without any change to the tree.</summary>
    public static List<string> IgnoredTokens(string dialect, string sql)
    {
        var tree = Describe(StatementOf(dialect, sql));
        var tokens = SqlDialect.Find(dialect)!.CreateSplitter(new(new("", sql))).Split(keepsRows: true).Single().Tokens;
        return
        [
            .. from token in tokens
               let other = token.Kind switch
               {
                   TokenKind.Word or TokenKind.QuotedName => "zzz",
                   TokenKind.Number => "4242",
                   TokenKind.String => "'zzz'",
                   TokenKind.Parameter => dialect == OnPostgres ? "$4242" : "@zzz",
                   _ => null,
               }
               where other is not null
               let changed = TryParse(dialect, sql[..token.Span.Start] + other + sql[token.Span.End..]).Statement
               where changed is not null && Describe(changed) == tree
               select token.Value,
        ];
    }

    /// <summary>A value and all that is stored in it, without the places in the text.</summary>
    private static List<object?> PartsOf(object root)
    {
        List<object?> parts = [];
        Add(root);
        return parts;

        void Add(object? value)
        {
            parts.Add(value);
            var inside = value switch
            {
                null or string or bool or Enum or Span => [],
                IEnumerable items => items.Cast<object?>(),
                ValueTuple<Expression, Expression> branch => [branch.Item1, branch.Item2],
                _ => Stored.GetOrAdd(value.GetType(), type => [.. type.GetProperties().Where(own => own.CanWrite)])
                    .Select(own => own.GetValue(value)),
            };
            foreach (var part in inside)
            {
                Add(part);
            }
        }
    }
}
