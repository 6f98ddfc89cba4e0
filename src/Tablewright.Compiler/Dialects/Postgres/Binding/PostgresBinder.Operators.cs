using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Store.TypeRef>;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

// The operators of a program's statement, and the tests that the engine rewrites to them.
internal sealed partial class PostgresBinder
{
    private static string OperatorOf(string words) => words switch
    {
        "like" => "~~",
        "not like" => "!~~",
        "ilike" => "~~*",
        "not ilike" => "!~~*",
        _ => words[(words.LastIndexOf('.') + 1)..],
    };

    /// <summary>Finds an operator, and gives its types to the operands that have none.</summary>
    private Candidate? RequireOperator(string name, Name? schema, List<Field> operands)
    {
        if (operands.Exists(operand => !operand.Type.IsKnown))
        {
            return null;
        }

        if (_overloads.ResolveOperator(name, operands.ConvertAll(operand => operand.Type), schema) is { } chosen)
        {
            SettleArguments(chosen, operands);
            return chosen;
        }

        var shown = operands.ConvertAll(operand => Show(operand.Type));
        var written = shown is [var left, var right] ? $"{left} {name} {right}" : $"{name} {shown[0]}";
        var at = operands[0].Span.Start <= operands[^1].Span.Start ? operands[0].Span.To(operands[^1].Span) : operands[0].Span;
        if (MayBeOfExtension(operands))
        {
            WarnOfGap($"The operator {written} is not known, and may be an extension's.", at);
            return null;
        }

        var problem = operands.TrueForAll(operand => operand.Type.Is("unknown"))
            ? "Nothing tells which operator is meant by"
            : "There is no operator";
        throw new SchemaException(QueryRules.WrongType, $"{problem} {written}. Add a cast.", at);
    }

    private void SettleArguments(Candidate chosen, List<Field> arguments)
    {
        for (var i = 0; i < arguments.Count; i++)
        {
            var type = chosen.Resolve(chosen.Parameters[i]);
            if (!type.IsKnown && arguments[i].Type.Is("unknown") && Polymorphism.IsPolymorphic(chosen.Parameters[i], _types))
            {
                var message = $"'{chosen.Overload.Name}' takes values of many types, and nothing tells the type of this one. Add a cast.";
                throw new SchemaException(QueryRules.WrongType, message, arguments[i].Span);
            }

            ImposeType(arguments[i], type);
        }
    }

    /// <summary>Only some of the functions and operators of an extension that does not ship with the engine are known.</summary>
    private bool MayBeOfExtension(List<Field> operands) => operands.Exists(operand => IsOfExtension(operand.Type)
        && (Store.Find(Store.Find(_types.BaseOf(operand.Type.Element).Id)!.ExtensionId) is not { } extension || !IsFullyKnown(extension)));

    private static bool IsFullyKnown(DbObject extension) =>
        extension.Name == "plpgsql" || BuiltInCatalog.FindExtension(extension.Name)?.ShipsWithEngine == true;

    private void WarnOfGap(string message, Span at)
    {
        Facts.HasGaps = true;
        Facts.Warn(QueryRules.NotChecked, message, at);
    }

    private void VerifyTest(Predicate test)
    {
        var (first, others) = (test.Operands[0], test.Operands.Skip(1).ToList());
        if (test.Words.EndsWith(" any", StringComparison.Ordinal) || test.Words.EndsWith(" all", StringComparison.Ordinal))
        {
            VerifyQuantified(test, OperatorOf(test.Words[..^4]));
            return;
        }

        switch (test.Kind)
        {
            case PredicateKind.IsTrue or PredicateKind.IsFalse:
            case PredicateKind.IsNull when test.Words is "is unknown" or "is not unknown":
                RequireCondition(Operand(first), "IS");
                break;
            case PredicateKind.IsDistinct when test.Operands.Any(operand => operand is Literal { Kind: LiteralKind.Null }):
                break;
            case PredicateKind.In:
                VerifyList(first, others);
                break;
            case PredicateKind.IsDistinct:
                Compare("=", first, others[0]);
                break;
            case PredicateKind.Between:
                Compare(">=", first, others[0]);
                Rebind(first);
                Compare("<=", first, others[1]);
                break;
            case PredicateKind.Like or PredicateKind.ILike:
                RequireOperator(OperatorOf(test.Words), null, Operands([first, others[0]]));
                Operands(others.Skip(1)).ForEach(escape => ImposeType(escape, Text));
                SuggestName(Operands(others), Operand(first).BaseColumn?.Name);
                break;
            case PredicateKind.Other when test.Function == "overlaps":
                var ends = test.Operands.SelectMany(PartsOf).ToList();
                var overlaps = _overloads.ResolveFunction(new(new Name("overlaps", default)), ends.ConvertAll(end => end.Type));
                SettleArguments(overlaps ?? throw NoOverload(new(new Name("overlaps", test.Span)), ends, []), ends);
                break;
            case PredicateKind.Other:
                Operands(test.Operands).ForEach(operand => ImposeType(operand, Text));
                break;
        }
    }

    /// <summary>The engine reads the first operand of BETWEEN twice, and a parameter has a type the second time.</summary>
    private void Rebind(Expression value)
    {
        if (value is ParameterReference reference)
        {
            Verified(value, BindParameter(reference));
        }
    }

    /// <summary>The values of IN that name no column are given one type if they can be. Any other is compared by itself.</summary>
    private void VerifyList(Expression first, List<Expression> items)
    {
        var constants = Operands(items.Where(item => !SyntaxWalker.Walk(item).Any(node => node is ColumnReference or Subquery)));
        var left = Operand(first);
        var common = constants.Count > 1 && first is not RowConstructor
            ? Unify([left.Type, .. constants.Select(item => item.Type)])
            : default;
        if (common is { IsKnown: true, IsArray: false })
        {
            constants.ForEach(item => ImposeType(item, common));
            RequireOperator("=", null, [left, constants[0] with { Type = common }]);
            NoteColumns([left, .. constants]);
            items = [.. items.Except(constants.Select(item => item.Item!), (IEqualityComparer<Expression>)IdentityComparer.Instance)];
        }

        items.ForEach(item => Compare("=", first, item));
    }

    private void VerifyQuantified(Predicate test, string name)
    {
        var left = Operand(test.Operands[0]);
        var items = Operands(test.Operands.Skip(1));
        if (test.Operands is [var first, Subquery { Kind: SubqueryKind.Rows } rows])
        {
            Compare(name, first, rows);
            return;
        }

        if (items is not [var right, ..])
        {
            throw new SchemaException(QueryRules.WrongType, "An empty array needs a cast, as in ARRAY[]::text[].", test.Span);
        }

        if (test.Kind == PredicateKind.In)
        {
            // The tree has the items of ANY(ARRAY[...]), which get their type from each other alone.
            var common = Unify(items.ConvertAll(item => item.Type));
            RequireCommon(items, common, "ARRAY");
            RequireOperator(name, null, [left, right with { Type = common.Element }]);
        }
        else if (right.Type.Is("unknown"))
        {
            var chosen = RequireOperator(name, null, [left, right with { Values = [] }]);
            ImposeType(right, chosen?.Resolve(chosen.Parameters[1]).Array ?? default);
        }
        else if (right.Type.IsKnown)
        {
            var element = _types.ElementOf(_types.BaseOf(right.Type))
                ?? throw new SchemaException(QueryRules.WrongType, $"ANY and ALL need an array, not {Show(right.Type)}.", right.Span);
            RequireOperator(name, null, [left, right with { Type = element }]);
        }

        if (IsComparison(name))
        {
            NoteColumns([left, .. items.Select(item => item with { BaseColumn = null })]);
        }
    }
}
