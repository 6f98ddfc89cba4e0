using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Store.TypeRef>;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

// A parameter is of the type "unknown", as a string is, until the first place that converts it fixes its type for all later ones.
internal sealed partial class PostgresBinder
{
    private readonly Dictionary<StatementParameter, TypeRef> _parameters = [];

    /// <summary>The places where a parameter had no type yet, and was given none.</summary>
    private readonly Dictionary<Span, StatementParameter> _untypedPlaces = [];

    protected override void StartPass()
    {
        _parameters.Clear();
        _untypedPlaces.Clear();
        foreach (var parameter in Facts.Parameters.Where(parameter => parameter.GivenType is not null || parameter.HasUnknownType))
        {
            var type = parameter.GivenType is { } given ? _types.Resolve(given).Plain : UnknownType;
            _parameters[parameter] = parameter.IsQuantified ? type.Array : type;
        }
    }

    protected override DataType TypeSoFar(StatementParameter parameter) => DataType.Unknown;

    protected override void FinishParameters()
    {
        if (Facts.Parameters.Where((parameter, i) => parameter.Number != i + 1).FirstOrDefault() is { } afterGap)
        {
            var message = $"There is a parameter {afterGap.Number}, but no parameter {afterGap.Number - 1}.";
            throw new SchemaException(QueryRules.BadParameter, message, afterGap.Places[0]);
        }

        foreach (var parameter in Facts.Parameters)
        {
            if (_parameters.TryGetValue(parameter, out var type))
            {
                parameter.Type = DataTypeOf(type);
            }
            else if (Facts.HasGaps)
            {
                WarnOfUntyped(parameter);
            }
            else
            {
                var at = parameter.Places[0];
                var message = $"Nothing tells the type of parameter {parameter}. Add a cast, as in {Facts.Source[at]}::text.";
                throw new SchemaException(QueryRules.BadParameter, message, at);
            }
        }

        // In "@a IS NULL OR a = @a" the engine would find the type too late.
        foreach (var place in _untypedPlaces.Where(place => _parameters.ContainsKey(place.Value)))
        {
            var type = _parameters[place.Value];
            Facts.Casts[place.Key] = Store.Find(type.Id) is { IsDeclared: true } own
                ? (Store.SchemaNameOf(own), Identifiers.Quote(own.Name) + (type.IsArray ? "[]" : ""))
                : (null, _types.Spell(type));
        }

        NoteQualifiers();
    }

    private Bound<TypeRef> BindParameter(ParameterReference reference) => BindParameter(reference, parameter =>
    {
        if (_parameters.TryGetValue(parameter, out var type))
        {
            return type;
        }

        _untypedPlaces[reference.Place] = parameter;
        return PgTypes.Named("unknown");
    });

    /// <summary>Gives a type to a value that has none yet: a parameter takes it, and a string has to be a value of it.</summary>
    private void ImposeType(Field value, TypeRef type)
    {
        if (!IsChecking || !value.Type.Is("unknown") || !type.IsKnown || type.Is("any") || type.Is("unknown"))
        {
            return;
        }

        foreach (var written in value.Values)
        {
            var bare = written is Collate collate ? collate.Operand : written;
            if (bare is ParameterReference reference && Facts.ParameterOf(reference) is { } parameter)
            {
                ImposeType(parameter, reference.Place, type.Plain);
            }
            else if (bare is Literal { Kind: LiteralKind.String } literal)
            {
                RequireValueOf(type, literal);
            }
        }
    }

    private void ImposeType(StatementParameter parameter, Span place, TypeRef type)
    {
        if (_parameters.TryGetValue(parameter, out var earlier) && earlier != type)
        {
            var message =
                $"Parameter {parameter} would be {Show(type)} here, but {Show(earlier)} elsewhere. Add a cast at its first place.";
            throw new SchemaException(QueryRules.BadParameter, message, place);
        }

        _parameters[parameter] = type;
        _untypedPlaces.Remove(place);
    }

    private void RequireValueOf(TypeRef type, Literal literal)
    {
        var plain = _types.BaseOf(type);
        var definition = _types.DefinitionOf(plain);
        if (plain.IsArray ? !Literals.IsArray(literal.Text) : definition is not null && !Literals.MayBe(literal.Text, definition))
        {
            var message = $"'{literal.Text}' is not a value of type {Show(type)}.{Literals.SuggestionFor(literal.Text, definition)}";
            throw new SchemaException(QueryRules.WrongType, message, literal.Span);
        }
    }

    private string Show(TypeRef type) => _types.Spell(type.Plain);
}
