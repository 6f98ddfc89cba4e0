using Tablewright.Analyzers.Facts;

namespace Tablewright.Analyzers.Reading;

/// <summary>Reads the SQL that the code of one body builds. Whatever it cannot follow, it marks as unknown.</summary>
internal sealed partial class QueryReader(Locals locals, Func<ITypeSymbol?, TableFacts?> factsOf)
{
    // Locals that use each other twice can describe a huge tree in a few lines, and half-typed ones an endless tree.
    private const int MostTerms = 2000;
    private const int MostDepth = 100;

    private readonly Dictionary<IOperation, Term> _terms = [];
    private int _depth;

    public Term ReadTerm(IOperation code)
    {
        code = locals.Resolve(code);
        if (!_terms.TryGetValue(code, out var term))
        {
            _terms[code] = term = new UnknownTerm(code);
            if (++_depth < MostDepth && Translate(code) is { Size: < MostTerms } read)
            {
                _terms[code] = term = read;
            }

            _depth--;
        }

        return term;
    }

    public Source ReadSource(IOperation code) =>
        ReadTerm(code) is ColumnTerm { IsRecord: true } record ? record.Source : new(locals.Resolve(code));

    private static bool MayHoldSql(ITypeSymbol? type) => type switch
    {
        null => false,
        IArrayTypeSymbol array => MayHoldSql(array.ElementType),
        INamedTypeSymbol { TypeKind: not TypeKind.Error, SpecialType: not SpecialType.System_Object } named =>
            (named.IsReferenceType && named.IsLibrary()) || named.IsA("Table") || named.TypeArguments.Any(MayHoldSql),
        _ => true,
    };

    private Term? Translate(IOperation code) => code switch
    {
        _ when !MayHoldSql(code.Type) => code is IInvalidOperation ? null : new ValueTerm(code),
        _ when AsSource(code) is { } source => new ColumnTerm(code, source, null),
        _ when code.Type.IsA("Query") => new QueryTerm(code, ReadChain(code)),
        IPropertyReferenceOperation { Instance: { } table, Property: var property }
            when factsOf(property.ContainingType)?.Member(property.Name) is { } column => new ColumnTerm(code, ReadSource(table), column),
        _ when DerivedTableOf(code) is { } table => new ColumnTerm(code, ReadSource(table), null),
        IBinaryOperation binary when binary.OperatorMethod.IsLibrary() =>
            new CallTerm(code, binary.OperatorKind.ToString(), [ReadTerm(binary.LeftOperand), ReadTerm(binary.RightOperand)]),
        IUnaryOperation unary when unary.OperatorMethod.IsLibrary() =>
            new CallTerm(code, unary.OperatorKind.ToString(), [ReadTerm(unary.Operand)]),
        _ when code.IsCall("Value") => new ValueTerm(code),
        IInvocationOperation call when call.TargetMethod.IsLibrary() && call.TargetMethod.Name is not ("Fragment" or "FindColumn") =>
            new CallTerm(code, call.TargetMethod.Name, ReadTerms(call.Receiver() is { } on ? [on, .. call.Operands()] : call.Operands())),
        IDelegateCreationOperation { Target: IAnonymousFunctionOperation { Body: var lambda } }
            when lambda.Operations is [IReturnOperation { ReturnedValue: { } only }] => ReadTerm(only),
        _ => null,
    };

    /// <summary>Reads arguments, with each list of them taken apart.</summary>
    private List<Term> ReadTerms(List<IOperation> arguments) =>
    [
        .. arguments.SelectMany(argument => argument.WithoutConversions() is ICollectionExpressionOperation list && MayHoldSql(list.Type)
            ? list.Elements.Select(element => element is ISpreadOperation ? new UnknownTerm(element) : ReadTerm(element))
            : [ReadTerm(argument)]),
    ];

    private Source? AsSource(IOperation code)
    {
        var call = code as IInvocationOperation;
        var alias = call?.Operands().FirstOrDefault()?.ConstantValue.Value as string;
        if (factsOf(code.Type) is { } table)
        {
            var isGeneratedAs = call is { TargetMethod: { Name: "As", Parameters.Length: 1 }, Instance: not null };
            var isAccessor = code is IPropertyReferenceOperation { Property: { IsStatic: true, ContainingType.Name: "Tables" } property }
                && property.Name == table.Accessor
                && SymbolEqualityComparer.Default.Equals(property.ContainingNamespace, table.Type.ContainingNamespace);
            return new(code) { Table = table, Name = isAccessor ? table.Name : isGeneratedAs ? alias : null };
        }

        return code.Type.LibraryName() == "DerivedTable" && call is not null && call.TargetMethod.IsLibrary()
            ? new(code) { IsDerived = true, Name = alias, Query = call.Instance is { } on ? (ReadTerm(on) as QueryTerm)?.Query : null }
            : null;
    }

    /// <summary>The derived table of <c>Column</c>, of <c>ColumnFor</c> or of an item of <c>Columns</c>.</summary>
    private IOperation? DerivedTableOf(IOperation column)
    {
        var holder = column switch
        {
            ILocalReferenceOperation { Local: var local } => locals.TupleOf(local),
            IFieldReferenceOperation { Instance: { } tuple } => locals.Resolve(tuple),
            _ => column,
        };
        var table = holder switch
        {
            IPropertyReferenceOperation { Property.Name: "Column" or "Columns" } reference when reference.Property.IsLibrary() =>
                reference.Instance,
            IInvocationOperation call when call.IsCall("ColumnFor") => call.Instance,
            _ => null,
        };
        return table?.Type.LibraryName() == "DerivedTable" && column.Type.IsA("Expr") ? table : null;
    }
}
