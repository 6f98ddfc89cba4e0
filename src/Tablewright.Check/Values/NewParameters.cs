using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Check.Dapper;
using Tablewright.Check.Project;
using Tablewright.Check.Sql;
using Tablewright.Check.Strings;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Values;

/// <summary>A parameter that takes the place of a written value.</summary>
/// <param name="Value">The value.</param>
/// <param name="Name">The parameter's name.</param>
/// <param name="Code">The C# that gives its value.</param>
/// <param name="Sql">What is written in the SQL.</param>
internal sealed record NewParameter(WrittenValue Value, string Name, string Code, string Sql);

/// <summary>Chooses parameters with which a statement means what it meant with its values written in, or gives up.</summary>
internal sealed class NewParameters(CheckedSchema schema, ParameterPassing passing, CancellationToken cancellationToken)
{
    private static readonly Regex Modifiers = new(@"\([\d, ]+\)", RegexOptions.CultureInvariant);

    private readonly List<NewParameter> _found = [];

    public List<NewParameter>? For(List<WrittenValue> all)
    {
        foreach (var values in all.GroupBy(value => value.Statement, (_, same) => same.ToList()))
        {
            var statement = values[0].Statement;
            if (!values.TrueForAll(CanBeParameter)
                || statement.Tokens.Any(token => token is { Kind: TokenKind.Parameter, Value: ['$' or '?', ..] }))
            {
                return null;
            }

            // The places tell which types they want when the parameters have none, as the literals had none.
            var names = values.ConvertAll(value => NameOf(value, all));
            var wanted = Bind(statement, [], values.Select((value, i) => new Edit(value.Token.Span, $" @{names[i]} ")));
            var chosen = values.Select(
                (value, i) => Choose(value, names[i], wanted.Parameters.FirstOrDefault(each => each.Name == names[i]))).ToList();
            if (chosen.Exists(each => each is null))
            {
                return null;
            }

            var types = chosen.Select(each => each!.Value).Where(each => each.Type is not null && schema.Dialect == Engines.Postgres)
                .Select(each => new GivenType(each.Parameter.Name, each.Type!));
            var edits = chosen.Select(each => each!.Value)
                .Select(each => new Edit(each.Parameter.Value.Token.Span, $" @{each.Parameter.Name}{each.Cast} "));
            if (Bind(statement, [.. types, GivenType.RestUnknown], edits).HasErrors)
            {
                return null;
            }

            _found.AddRange(chosen.Select(each => each!.Value.Parameter));
        }

        return _found;
    }

    private static bool CanBeParameter(WrittenValue value) => StandIns.IsBeforeValue(value.Before)
        && (!value.IsQuoted || (value.Statement.Text.Source[value.Token.Span] is ['\'', ..] written && !written.Contains('\\')));

    /// <summary>The C# of a string with the value's text. One hole that is a string, and cannot be null, is that already.</summary>
    private static string TextOf(WrittenValue value)
    {
        var inside = value.IsQuoted ? new Span(value.Token.Span.Start + 1, value.Token.Span.End - 1) : value.Token.Span;
        var parts = value.Parts.FindAll(each => each.Span.Start < inside.End && inside.Start < each.Span.End);
        if (parts is [(Hole { IsFormatted: false, Value: var only }, _)] && only.Type.IsString()
            && only.SemanticModel?.GetTypeInfo(only.Syntax).Nullability.FlowState != NullableFlowState.MaybeNull)
        {
            return only.Syntax.ToString();
        }

        string Write(Part part, Span span) => part switch
        {
            Hole hole when hole.Value.Syntax.Ancestors()
                .FirstOrDefault(node => node is not ParenthesizedExpressionSyntax) is InterpolationSyntax whole =>
                $"{{{whole.Expression}{whole.AlignmentClause}{whole.FormatClause}}}",
            Hole hole => hole.Value.Syntax is ConditionalExpressionSyntax ? $"{{({hole.Value.Syntax})}}" : $"{{{hole.Value.Syntax}}}",
            _ => SymbolDisplay.FormatLiteral(Text(span), quote: true)[1..^1].Replace("{", "{{").Replace("}", "}}"),
        };
        string Text(Span span) =>
            value.Statement.Text.Written.Text[Math.Max(span.Start, inside.Start)..Math.Min(span.End, inside.End)].Replace("''", "'");

        return $"$\"{string.Concat(parts.Select(each => Write(each.Part, each.Span)))}\"";
    }

    /// <summary>Values with the same text share a parameter, so that two expressions which were equal stay so.</summary>
    private string NameOf(WrittenValue value, List<WrittenValue> all)
    {
        static string Stem(WrittenValue value) => value.Holes.First().Value.Syntax.DescendantTokens()
            .LastOrDefault(token => token.IsKind(SyntaxKind.IdentifierToken) && token.Text is not ("Value" or ['@', ..])
                && token.Parent?.Parent?.Parent is not InvocationExpressionSyntax && Ascii.IsWord(token.Text)).ValueText is [_, ..] name
            ? name.TrimStart('_') is [>= 'A', ..] trimmed && SyntaxFacts.GetKeywordKind(trimmed) == SyntaxKind.None ? trimmed : "value"
            : "value";

        var stem = Stem(value);
        var rivals = all.Where(other => Ascii.IgnoreCase.Equals(Stem(other), stem)).Select(other => (other.IsQuoted, TextOf(other)))
            .Distinct().ToList();
        return Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? stem : $"{stem}_{number}")
            .Where(name => !passing.Has(name) && !Regex.IsMatch(value.Statement.Text.Source.Text, $@"[@:$]{name}\b", OwnCode.AnyCase))
            .ElementAt(rivals.IndexOf((value.IsQuoted, TextOf(value))));
    }

    private CheckedStatement Bind(SentStatement statement, List<GivenType> types, IEnumerable<Edit> edits) =>
        BoundStatement.Of(statement, schema, types, [.. edits], cancellationToken).Checked;

    /// <summary>
    /// A value keeps its own type where the place wants that. Otherwise it is sent as its text, which is what the engine got.
    /// </summary>
    private (NewParameter Parameter, string? Type, string Cast)? Choose(WrittenValue value, string name, QueryParameter? place)
    {
        var wanted = place?.Type ?? DataType.Unknown;
        var wantsNumber = Regex.IsMatch(wanted.Name.Name, @"^(tiny|small|medium|big)?int(eger|\d)?\b|^numeric|^decimal");
        var hole = value.Token.Span.Length == (value.IsQuoted ? 3 : 1) && value.Holes.Single() is { IsFormatted: false } only ? only : null;
        var type = hole?.Value.Type;
        var isAsItIs = value.IsQuoted
            ? (type.IsInteger() && wantsNumber)
                || (type.Is("System", "Guid") && wanted.Name.Name == "uuid" && schema.Dialect == Engines.Postgres)
            : type.IsNumber() || type?.SpecialType == SpecialType.System_Boolean;
        if (isAsItIs)
        {
            var own = ParameterObject.PostgresTypeOf(type!);
            return own is null && schema.Dialect == Engines.Postgres ? null : (Make(hole!.Value.Syntax.ToString(), ""), own, "");
        }

        // Outside quotes, text can have been a number only.
        if (!value.IsQuoted && !(type.IsString() && wantsNumber && place!.Column is not null && hole!.Value is not IInvocationOperation))
        {
            return null;
        }

        if (schema.Dialect != Engines.Postgres || wanted.Name.Name is "text" or "varchar" && wanted.Kind == Compiler.Model.TypeKind.BuiltIn)
        {
            return (Make(TextOf(value), ""), "text", "");
        }

        // A cast with a length would cut the value.
        var cast = "::" + (wanted.Name.Name == "bpchar" ? "bpchar" : Modifiers.Replace(wanted.Spelling, ""));
        return wanted.Spelling.Length == 0 || wanted.Name.Name == "bit" ? null : (Make(TextOf(value), cast), "text", cast);

        NewParameter Make(string code, string suffix) => new(value, name, code, passing.Placeholder(name) + suffix);
    }
}
