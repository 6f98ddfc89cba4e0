using System.Globalization;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>Checks the statements of a program against the end of a schema. Any number of threads may use it at once.</summary>
internal sealed class StatementChecker(Dialect dialect, Checkpoint end, Catalog catalog)
{
    private static readonly Regex FunctionHint =
        new(@"--[ \t]*tablewright:function[ \t]+(?<names>[^\r\n]+)", RegexOptions.CultureInvariant);

    private readonly Lazy<Dictionary<QualifiedName, Relation>> _relations =
        new(() => catalog.Relations.GroupBy(relation => relation.Name).ToDictionary(same => same.Key, same => same.First()));

    public CheckedStatement Check(SourceText whole, Span span, IReadOnlyList<GivenType> types, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var source = new SourceText(new(whole.Path, whole[span]), [new(0, whole, span, IsCopy: true)], []);
        var log = new ReplayLog(cancellationToken) { Source = source };
        if (dialect.ParseStatement(source, log.Diagnostics, out var tokens) is not { } statement || log.Diagnostics.HasErrorIn(whole.Path))
        {
            return new() { Diagnostics = Translate(log.Diagnostics.Items) };
        }

        StatementModel? model = null;
        try
        {
            var facts = new StatementFacts(source, tokens, ParameterFinder.Find(tokens), DeclaredFunctions(whole));
            model = new(facts, _relations.Value, span.Start);
            var root = statement switch { DataStatement data => data.Query, CallStatement call => (SyntaxNode)call.Call, _ => null };
            ParameterFinder.FindLists(root, facts);
            foreach (var parameter in facts.Parameters)
            {
                var name = parameter.Name ?? parameter.Number.ToString(CultureInfo.InvariantCulture);
                var given = types.FirstOrDefault(type => type.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
                parameter.GivenType = given is null ? null : ParseType(given.Type, parameter.Places[0]);
                parameter.HasUnknownType = given is null && types.Contains(GivenType.RestUnknown);
            }

            var columns = dialect.CreateBinder(log, end).BindStatement(statement, facts);
            return model.Make(statement, columns) with { Diagnostics = Translate([.. log.Diagnostics.Items, .. facts.Warnings]) };
        }
        catch (SchemaException error)
        {
            return Failed(error, source, tokens, model);
        }
    }

    private static HashSet<string> DeclaredFunctions(SourceText whole) => new(
        whole.Text.IndexOf("tablewright:function", StringComparison.Ordinal) < 0
            ? []
            : FunctionHint.Matches(whole.Text).Cast<Match>().SelectMany(hint => hint.Groups["names"].Value.Split(' ', ',', '\t')),
        StringComparer.OrdinalIgnoreCase);

    private static EquatableArray<SchemaDiagnostic> Translate(IEnumerable<SchemaDiagnostic> diagnostics) =>
        diagnostics.Select(found => new SchemaDiagnostic(QueryRules.For(found.Rule), found.Message, found.Location))
            .Distinct().OrderBy(found => found.Location.Offset).ToEquatableArray();

    private static CheckedStatement Failed(SchemaException error, SourceText source, IReadOnlyList<Token> tokens, StatementModel? model)
    {
        var rule = error.Rule.IsError ? QueryRules.For(error.Rule) : QueryRules.UnknownObject;
        var message = error.Message;
        MissingName? missing = null;
        if (error.MissingName is { } name && model is not null && (rule == QueryRules.UnknownTable || rule == QueryRules.UnknownColumn))
        {
            var at = tokens.LastOrDefault(token => token.Span.Length > 0 && error.Span.Contains(token.Span)).Span;
            missing = new(model.Shift(at), name, rule == QueryRules.UnknownTable, model.FindRenamed(name, rule == QueryRules.UnknownTable));
            message += missing.RenamedTo is { } now && !message.Contains($"'{now}'") ? $" It has been renamed to '{now}'." : "";
        }

        return new()
        {
            Diagnostics = new([new(rule, message, source.Locate(error.Span))]),
            Names = model?.Names ?? default,
            Missing = missing,
        };
    }

    /// <summary>The name of a type, as if it were written where the parameter is.</summary>
    private TypeName ParseType(string text, Span at)
    {
        var statement = dialect.ParseStatement(new(new("", $"SELECT CAST(NULL AS {text})")), new());
        return statement is DataStatement { Query.Body: Select { Items: [{ Value: Cast { Type: var type } }] } }
            ? type with { Name = new([.. type.Name.Parts.Select(part => part with { Span = at })]), Span = at }
            : throw new SchemaException(QueryRules.UnknownObject, $"'{text}' is not the name of a type.", at);
    }
}
