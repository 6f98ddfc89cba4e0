using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Tablewright.Check.Calls;

namespace Tablewright.Check.Values;

/// <summary>Writes the C# that gives new parameters their values, in the way of the library that is called.</summary>
internal sealed class ParameterPassing(SqlCall call, List<NewParameter> all)
{
    private readonly List<NewParameter> _parameters = [.. all.GroupBy(parameter => parameter.Name, (_, same) => same.First())];

    private IOperation? Given => call.Parameters is { ArgumentKind: ArgumentKind.Explicit } argument ? argument.Value.Bare() : null;

    /// <summary>How the SQL names a parameter. EF Core counts its values.</summary>
    public string Placeholder(NewParameter parameter)
    {
        var earlier = (call.Parameters?.Value.Bare() as IArrayCreationOperation)?.Initializer?.ElementValues.Length ?? 0;
        var number = earlier + _parameters.FindIndex(each => each.Name == parameter.Name);
        return call.Library == Library.EntityFramework ? $"{{{number}}}" : "@" + parameter.Name;
    }

    /// <summary>Gives null where there is no plain place for them.</summary>
    public TextChange? Add() => call.Library switch
    {
        Library.Dapper => AddToObject(string.Join(", ", _parameters.Select(AsMember))),
        Library.EntityFramework when call.Parameters?.ArgumentKind == ArgumentKind.ParamArray
            && call.Site.Syntax is InvocationExpressionSyntax { ArgumentList.Arguments: [.., { NameColon: null } last] } =>
            After(last.Span, string.Concat(_parameters.Select(parameter => ", " + parameter.Code))),
        Library.AdoNet => AddToCommand(),
        _ => null,
    };

    private static TextChange After(TextSpan span, string text) => new(new(span.End, 0), text);

    private static string AsMember(NewParameter parameter) =>
        Regex.IsMatch(parameter.Code, $@"^(\w+\.)*{parameter.Name}$") ? parameter.Code : $"{parameter.Name} = {parameter.Code}";

    private TextChange? AddToObject(string members) => (Given?.Syntax, call.Text.Syntax.FirstAncestorOrSelf<ArgumentSyntax>()) switch
    {
        (AnonymousObjectCreationExpressionSyntax { Initializers: [.., var last] }, _) => After(last.Span, ", " + members),
        ({ } other, _) => Given!.IsNull() ? new(other.Span, $"new {{ {members} }}") : null,
        (null, { } sql) when call.Parameters?.Parameter is { } parameter =>
            After(sql.Span, $", {(sql.NameColon is null ? "" : parameter.Name + ": ")}new {{ {members} }}"),
        _ => null,
    };

    private TextChange? AddToCommand()
    {
        var owner = (call.Site as ISimpleAssignmentOperation)?.Target.ChildOperations.FirstOrDefault();
        var made = owner is IInstanceReferenceOperation ? call.Site.Parent?.Parent : owner is null ? call.Site : null;
        var command = made?.Initializes() ?? (owner as ILocalReferenceOperation)?.Local;
        var statement = call.Site.Syntax.FirstAncestorOrSelf<StatementSyntax>();
        var members = command?.Type.SelfAndBases().SelectMany(type => type.GetMembers("Parameters"));
        if (command is null || statement is null || IsUsedAgain(command) || members!.FirstOrDefault() is not IPropertySymbol collection)
        {
            return null;
        }

        var hasAddWithValue = !collection.Type.GetMembers("AddWithValue").IsEmpty;
        var lines = _parameters.SelectMany(parameter => Adding(command.Name, parameter, hasAddWithValue));
        var text = statement.SyntaxTree.GetText();
        var line = text.Lines.GetLineFromPosition(statement.SpanStart);
        var start = (text.ToString(line.SpanIncludingLineBreak).EndsWith("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n")
            + new string([.. line.ToString().TakeWhile(char.IsWhiteSpace)]);
        return statement switch
        {
            UsingStatementSyntax { Statement: BlockSyntax body } =>
                After(body.OpenBraceToken.Span, string.Concat(lines.Select(each => $"{start}    {each}"))),
            LocalDeclarationStatementSyntax or ExpressionStatementSyntax when statement.Parent is BlockSyntax or GlobalStatementSyntax =>
                After(statement.Span, string.Concat(lines.Select(each => start + each))),
            _ => null,
        };
    }

    private static string[] Adding(string command, NewParameter parameter, bool hasAddWithValue)
    {
        var local = $"{char.ToLowerInvariant(parameter.Name[0])}{parameter.Name[1..]}Parameter";
        return hasAddWithValue ? [$"{command}.Parameters.AddWithValue(\"@{parameter.Name}\", {parameter.Code});"] :
        [
            $"var {local} = {command}.CreateParameter();",
            $"{local}.ParameterName = \"@{parameter.Name}\";",
            $"{local}.Value = {parameter.Code};",
            $"{command}.Parameters.Add({local});",
        ];
    }

    /// <summary>A command that gets several texts, or whose parameters are cleared, would keep or lose the new ones.</summary>
    private bool IsUsedAgain(ILocalSymbol command)
    {
        static IOperation? LoopOf(IOperation? code) => code?.Ancestors().FirstOrDefault(around => around is ILoopOperation);

        return LoopOf(call.Site) != LoopOf(call.Site.DeclarationOf(command)) || call.Site.UsesOf(command).Exists(use => use.Parent
            is IPropertyReferenceOperation { Parent: var user } property
            && (property.Property.Name == "CommandText" ? user != call.Site : user is IInvocationOperation { TargetMethod.Name: "Clear" }));
    }
}
