using System.Globalization;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Dialects.MySql.Objects.MySqlValue>;
using Value = Tablewright.Compiler.Binding.Bound<Tablewright.Compiler.Dialects.MySql.Objects.MySqlValue>;

namespace Tablewright.Compiler.Dialects.MySql.Binding;

// What only the statements of a program are checked for.
internal sealed partial class MySqlBinder
{
    private static readonly CheckRules Checks = new()
    {
        Quote = MySqlParser.Quote,
        TextType = "char",
        GroupsBySelectedNames = true,
        NamesSubqueries = true,
        RefusesRepeatsInInsert = true,
        PreparesWritesToComputed = true,
        SharesScopeInInserts = true,
        LimitsHaving = true,
        SearchesAllNamesakes = true,
        HasDefaultValues = true,
    };

    private bool _isInAggregate;

    protected override CheckRules Rules => Checks;

    protected override ObjectStore Store => session.Store;

    protected override IReadOnlyDictionary<string, Signature> Signatures => MySqlSignatures.All;

    /// <summary>Only the catalog has types for an ENUM and a SET, and a value that is no column's is their text.</summary>
    protected override DataType DataTypeOf(MySqlValue type) =>
        type.Type.Labels.Count > 0 ? MySqlTypes.Text : MySqlTypes.ForColumn(type.Type);

    protected override MySqlValue GivenTypeOf(TypeName name) =>
        new(TypeOf(name.IsUnsigned ? name with { Name = name.Name.WithLast($"{name.Word} unsigned") } : name));

    protected override MySqlValue AsNumber(MySqlValue type) => new(MySqlTypes.AsNumber(type.Type));

    protected override MySqlValue TypeOf(ValueKind kind) => new(kind switch
    {
        ValueKind.Integer => MySqlTypes.Integer,
        ValueKind.Real => MySqlTypes.Double,
        ValueKind.Bytes => MySqlTypes.Blob,
        ValueKind.Condition => MySqlTypes.Boolean,
        ValueKind.Moment => MySqlTypes.DateTime,
        ValueKind.Time => MySqlTypes.Time,
        _ => MySqlTypes.Text,
    });

    /// <summary>An ENUM that is not given takes its first label, and a TIMESTAMP may take the time.</summary>
    protected override bool IsRequired(RelationObject table, ColumnState column) =>
        base.IsRequired(table, column) && column.Type.Spelled.Name.Name is not ("enum" or "timestamp");

    protected override IReadOnlyList<Field> BindProcedure(Call call, Scope<MySqlValue> scope)
    {
        BindArguments(call, scope);
        CheckRoutine(call, isProcedure: true);
        return [];
    }

    /// <summary>GROUP BY, HAVING and ORDER BY know the selected columns too, and a subquery those of the query around it.</summary>
    private Value CheckName(ObjectName name, Scope<MySqlValue> scope)
    {
        static bool SeesSelected(Scope<MySqlValue> level) => level.Clause is "GROUP BY" or "HAVING" or "ORDER BY";
        return BindSelected(name, scope.Clause == "HAVING" && !_isInAggregate ? [scope] : [])
            ?? BindColumn(name, scope)
            ?? BindSelected(name, scope.Outward().Where(SeesSelected))
            ?? (scope.Outer is { } outer && outer.Outward().Any(level => level.Clause is null) && NamesSelectedColumn(name, outer)
                ? Of(DataType.Unknown, Nullness.Maybe)
                : throw ColumnNotFound(name, scope));
    }

    /// <summary>An aggregate of the columns of an outer query takes the rows of its own where the outer can have none.</summary>
    private (List<Value> Arguments, Scope<MySqlValue> Owner) CheckArguments(Call call, string name, Scope<MySqlValue> scope)
    {
        var wasInAggregate = _isInAggregate;
        _isInAggregate |= MySqlFunctions.Aggregates.Contains(name);
        var (arguments, owner) = BindArguments(call, scope);
        _isInAggregate = wasInAggregate;
        return (arguments, owner.Clause is null or "HAVING" or "ORDER BY" ? owner : scope);
    }

    /// <summary>Checks a call, and returns its value if only a statement can have it.</summary>
    private Value? CheckCall(Call call, string name, Scope<MySqlValue> scope, Scope<MySqlValue> owner)
    {
        if ((call.Name.Qualifier is null ? MySqlSignatures.Find(name) : null) is not { } signature)
        {
            RequirePlace(call, CheckRoutine(call, isProcedure: false), scope, owner);
            return null;
        }

        RequireArguments(call, signature);
        if ((name == "json_object" && call.Arguments.Count % 2 == 1)
            || (name == "count" && call is { Arguments.Count: > 1, IsDistinct: false }))
        {
            throw WrongCount(call, name == "count" ? "1" : "an even number of");
        }

        Facts.MayWrite |= MySqlSignatures.Writing.Contains(name);
        var kind = MySqlFunctions.Aggregates.Contains(name) ? FunctionKind.Aggregate
            : MySqlSignatures.WindowFunctions.Contains(name) ? FunctionKind.Window
            : name is "last_value" or "percentile_cont" or "percentile_disc" or "st_collect" ? FunctionKind.Unknown
            : FunctionKind.Plain;
        RequirePlace(call, kind, scope, owner);
        return name switch
        {
            "values" or "value" => new(Operand(call.Arguments[0].Value).Type, Nullness.Maybe),
            "get_lock" or "release_lock" or "release_all_locks" or "is_free_lock" or "sleep" => Of(MySqlTypes.Integer, Nullness.Maybe),
            _ => null,
        };
    }

    private FunctionKind CheckRoutine(Call call, bool isProcedure)
    {
        if (session.FindRoutine(call.Name.Last.Text, isProcedure) is not { } routine)
        {
            var known = Store.All.OfType<RoutineObject>().Select(other => other.Name).Concat(isProcedure ? [] : MySqlSignatures.All.Keys);
            if (!MySqlSession.IsSystem(call.Name))
            {
                RequireDeclared(call.Name, known);
            }

            return FunctionKind.Unknown;
        }

        if (routine.Parameters.Count != call.Arguments.Count)
        {
            // The engine looks at a routine only when it calls it.
            var error = WrongCount(call, routine.Parameters.Count.ToString(CultureInfo.InvariantCulture));
            Facts.Warn(QueryRules.FailsWhenRun, error.Message, error.Span);
        }

        foreach (var (argument, parameter) in call.Arguments.Zip(routine.Parameters, (given, declared) => (given.Value, declared)))
        {
            ExpectLike([argument], new("", new(parameter.Type.Spelled), Nullness.Maybe));
            SuggestName([Operand(argument)], parameter.Name);
            if (parameter.IsOutput && (argument is not ParameterReference || Facts.ParameterOf(argument) is not null))
            {
                var message = $"'{parameter.Name}' is an output of '{call.Name}', and no value can stand for it. Call it through Routines.";
                Facts.Warn(QueryRules.FailsWhenRun, message, argument.Span);
            }
        }

        Facts.MayWrite |= routine.Options.Clause("data access") is not ("NO SQL" or "READS SQL DATA");
        return routine.Kind == RoutineKind.Aggregate ? FunctionKind.Aggregate : FunctionKind.Plain;
    }
}
