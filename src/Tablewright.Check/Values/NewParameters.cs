using System.Text.RegularExpressions;
using Tablewright.Check.Dapper;
using Tablewright.Check.Project;
using Tablewright.Check.Sql;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using SqlKind = Tablewright.Compiler.Model.TypeKind;

namespace Tablewright.Check.Values;

/// <summary>A parameter that takes the place of a written value.</summary>
/// <param name="Value">The value.</param>
/// <param name="Name">The parameter's name.</param>
/// <param name="Code">The C# that gives its value.</param>
/// <param name="PostgresType">The type that Npgsql sends it with.</param>
/// <param name="Cast">What follows it in the SQL.</param>
internal sealed record NewParameter(WrittenValue Value, string Name, string Code, string? PostgresType, string Cast = "");

/// <summary>Chooses parameters with which a statement means what it meant with its values written in, or gives up.</summary>
internal sealed class NewParameters(CheckedSchema schema, ParameterNames names, CancellationToken cancellationToken)
{
    private static readonly Regex Modifiers = new(@"\([\d, ]+\)", RegexOptions.CultureInvariant);
    private static readonly Regex ExactNumber =
        new(@"^((tiny|small|medium|big)?int(eger|\d)?|numeric|decimal)\b", RegexOptions.CultureInvariant);

    private static readonly HashSet<string> PlainMethods = Ascii.Words("ToString Trim ToLower ToUpper ToLowerInvariant ToUpperInvariant");

    private bool IsPostgres => schema.Dialect == Engines.Postgres;

    public List<NewParameter>? For(List<WrittenValue> all)
    {
        var statements = all.GroupBy(value => value.Statement, (statement, values) => For(statement, [.. values])).ToList();
        return statements.Contains(null) ? null : [.. statements.SelectMany(parameters => parameters!)];
    }

    private static bool CanBeParameter(WrittenValue value)
    {
        var written = value.Statement.Text.Source[value.Token.Span];
        return StandIns.IsBeforeValue(value.Before)
            && value.Holes.All(hole => IsPlainValue(hole.Value, new(SymbolEqualityComparer.Default)))
            && (!value.IsQuoted || (written[0] == '\'' && !written.Contains('\\')));
    }

    /// <summary>
    /// Whether code only reads a value. A call may escape it for SQL, which a parameter must not be, or may give another the second time.
    /// </summary>
    private static bool IsPlainValue(IOperation code, HashSet<ISymbol> seen) => code.DescendantsAndSelf().All(part => part switch
    {
        IInvocationOperation call => PlainMethods.Contains(call.TargetMethod.Name),
        IAssignmentOperation or IIncrementOrDecrementOperation or IAwaitOperation => false,
        ILocalReferenceOperation use when use.Type.IsString() => !seen.Add(use.Local)
            || SourcesOf(use.Local, code).All(each => IsPlainValue(each, seen)),
        IParameterReferenceOperation use when use.Type.IsString() =>
            !seen.Add(use.Parameter) || SourcesOf(use.Parameter, code).All(each => IsPlainValue(each, seen)),
        _ => true,
    });

    /// <summary>The values that a body gives to a variable.</summary>
    private static IEnumerable<IOperation> SourcesOf(ISymbol variable, IOperation inBody) =>
        inBody.Root().Descendants().Select(each => each switch
    {
        IVariableDeclaratorOperation declarator when declarator.Symbol.Is(variable) => declarator.GetVariableInitializer()?.Value,
        IAssignmentOperation assignment when assignment.Target.Syntax.ToString() == variable.Name => assignment.Value,
        _ => null,
    }).NotNull();

    private List<NewParameter>? For(SentStatement statement, List<WrittenValue> values)
    {
        var isPositional = statement.Tokens.Any(token => token is { Kind: TokenKind.Parameter, Value: ['$' or '?', ..] });
        if (isPositional || !values.TrueForAll(CanBeParameter))
        {
            return null;
        }

        // The places tell which types they want when the parameters have none, as the literals had none.
        var places = Bind(statement, [], values.Select(value => new Edit(value.Token.Span, $" @{names.Of(value)} "))).Parameters;
        var chosen =
            values.Select(value => Choose(value, places.FirstOrDefault(place => place.Name == names.Of(value)))).NotNull().ToList();
        var types = IsPostgres ? chosen.Select(parameter => new GivenType(parameter.Name, parameter.PostgresType!)) : [];
        var edits = chosen.Select(parameter => new Edit(parameter.Value.Token.Span, $" @{parameter.Name}{parameter.Cast} "));
        return chosen.Count < values.Count || Bind(statement, [.. types, GivenType.RestUnknown], edits).HasErrors ? null : chosen;
    }

    private CheckedStatement Bind(SentStatement statement, List<GivenType> types, IEnumerable<Edit> edits) =>
        BoundStatement.Of(statement, schema, types, [.. edits], cancellationToken).Checked;

    /// <summary>A value keeps its own type where the place wants that. Otherwise its text is sent, which is what the engine got.</summary>
    private NewParameter? Choose(WrittenValue value, QueryParameter? place)
    {
        var (wanted, code) = (place?.Type ?? DataType.Unknown, value.WholeCode);
        var wantsNumber = ExactNumber.IsMatch(wanted.Name.Name);
        var wantsGuid = IsPostgres && wanted.Name.Name == "uuid";
        var keepsType = value.IsQuoted
            ? (code?.Type.IsInteger() is true && wantsNumber) || (code?.Type.Is("System", "Guid") is true && wantsGuid)
            : KeepsBare(code?.Type, place);
        if (keepsType)
        {
            var own = ParameterObject.PostgresTypeOf(code!.Type!);
            return own is null && IsPostgres ? null : new(value, names.Of(value), code.Syntax.ToString(), own);
        }

        // Outside quotes, text can have been a number only.
        var isNumberAsText = code is not (null or IInvocationOperation) && code.Type.IsString() && wantsNumber && place!.Column is not null;
        return (value.IsQuoted || isNumberAsText) && (value.After.Key == "::" ? "" : CastFromText(wanted)) is { } cast
            ? new(value, names.Of(value), value.ToCSharp(), "text", cast)
            : null;
    }

    /// <summary>A fraction is written as a whole number where it is one, which counts in arithmetic. So it has to meet its like.</summary>
    private static bool KeepsBare(ITypeSymbol? type, QueryParameter? place) =>
        (type?.SpecialType, place?.Column, place?.Type.Name.Name) switch
        {
            (SpecialType.System_Decimal, not null, "numeric" or "decimal") => true,
            (SpecialType.System_Double, not null, "float8" or "double" or "real") => true,
            _ => type.IsInteger() || type?.SpecialType == SpecialType.System_Boolean,
        };

    /// <summary>PostgreSQL converts a literal by itself, but no parameter. A cast with a length would cut the value.</summary>
    private string? CastFromText(DataType wanted) => (wanted.Kind, wanted.Name.Name) switch
    {
        _ when !IsPostgres => "",
        (SqlKind.BuiltIn, "text" or "varchar") => "",
        (SqlKind.BuiltIn, "bpchar") => "::bpchar",
        (SqlKind.Unknown, _) or (_, "bpchar" or "bit") => null,
        _ => "::" + Modifiers.Replace(wanted.Spelling, ""),
    };
}
