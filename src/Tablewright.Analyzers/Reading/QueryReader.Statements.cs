namespace Tablewright.Analyzers.Reading;

// Chains of calls that make a statement.
internal sealed partial class QueryReader
{
    private const int MostClauses = 200;

    public Statement ReadStatement(IOperation code) => code.Type.IsA("Query") || locals.Resolve(code).Type.IsA("Query")
        ? (ReadTerm(code) as QueryTerm)?.Query ?? new()
        : ReadChain(code);

    private IEnumerable<Item> ReadItems(List<IOperation> items) => items.SelectMany(item => ReadTerm(item) switch
    {
        CallTerm { Name: "Row", Code: IInvocationOperation row } when item.WithoutConversions() == row => ReadItems(row.Operands()),
        var term => [new Item(term, item.WithoutConversions())],
    });

    private Statement ReadChain(IOperation code)
    {
        var statement = new Statement();
        var calls = new Stack<IInvocationOperation>();
        for (IOperation? link = code; link is not null && calls.Count < MostClauses;)
        {
            link = locals.Resolve(link);
            if (link is ILocalReferenceOperation { Local: var local } && !statement.MayBeRefined && IsOnlyRefined(local))
            {
                statement.MayBeRefined = true;
                link = locals.InitialValue(local);
            }
            else if (link is IInvocationOperation call && call.TargetMethod.IsLibrary())
            {
                calls.Push(call);
                link = call.Receiver();
            }
            else
            {
                break;
            }
        }

        foreach (var call in calls)
        {
            statement = Add(statement, call);
        }

        return statement;
    }

    /// <summary>Whether each assignment to it is like <c>query = query.Where(...)</c>, which leaves its sources and keys alone.</summary>
    private bool IsOnlyRefined(ILocalSymbol local) => locals.LaterValues(local).All(value =>
    {
        while (value?.WithoutConversions() is IInvocationOperation call && call.TargetMethod.IsLibrary()
            && call.TargetMethod.Name is "Where" or "WhereIf" or "OrderBy" or "After" or "Limit" or "Offset" or "Distinct")
        {
            value = call.Receiver();
        }

        return value is ILocalReferenceOperation start && SymbolEqualityComparer.Default.Equals(start.Local, local);
    });

    private Statement Add(Statement statement, IInvocationOperation call)
    {
        var (name, operands) = (call.TargetMethod.Name, call.Operands());
        switch (name)
        {
            case "Select":
                statement.Verb = name;
                statement.Items.AddRange(ReadItems(operands));
                break;
            case "SelectFrom" or "InsertInto" or "Update" or "DeleteFrom" or "MergeInto" when operands.Count > 0:
                statement.Verb = name;
                statement.From.AddRange(operands.Take(2).Select(source => new Join(name, ReadSource(source))));
                statement.Items.AddRange(name == "SelectFrom" ? ReadItems(operands) : []);
                statement.Clauses.Add(new(call, ReadTerms([.. operands.Skip(2)]), statement.From.Count));
                break;
            case "Returning":
                statement.Items.AddRange(ReadItems(operands));
                break;
            case "Union" or "UnionAll" or "Intersect" or "Except" when operands is [var other]:
                return new() { Verb = statement.Verb, MayBeRefined = statement.MayBeRefined, Sides = { statement, ReadStatement(other) } };
            case "Map" or "With" or "Values" or "After" or "ForUpdate" or "ForShare":
                // Their arguments are no expressions of this statement.
                statement.Clauses.Add(new(call, [], statement.From.Count));
                break;
            case var _ when call.TargetMethod.Parameters is [{ Type.Name: "ISource" or "DerivedTable" }] && operands is [var source]:
                statement.From.Add(new(name, ReadSource(source)));
                break;
            default:
                statement.Clauses.Add(new(call, ReadTerms(operands), statement.From.Count));
                break;
        }

        return statement;
    }
}
