using Tablewright.Analyzers.Facts;
using Tablewright.Analyzers.Reading;

namespace Tablewright.Analyzers.Checks;

/// <summary>Holds a method's <c>NotOn</c> and <c>OnlyOn</c> attributes against the dialect of the tables that it is used with.</summary>
internal static class DialectCheck
{
    public static void Check(Body body, IInvocationOperation call)
    {
        for (ISymbol? symbol = call.TargetMethod.OriginalDefinition; symbol is not null; symbol = symbol.ContainingType)
        {
            foreach (var limit in symbol.GetAttributes())
            {
                if (limit.AttributeClass?.Name is "NotOnAttribute" or "OnlyOnAttribute" && AppliesTo(body, limit, call)
                    && TableOf(body, call) is { } table && Excludes(limit, table.Dialect))
                {
                    var feature = limit.ConstructorArguments is [{ Value: string named }, _] ? named : call.TargetMethod.Name;
                    body.Report(Rules.DialectLacks, Body.NameOf(call), table.Name, Title(table.Dialect), feature);
                }
            }
        }
    }

    private static bool Excludes(AttributeData limit, string dialect) => limit.ConstructorArguments switch
    {
        [{ Value: string only }] => only != dialect,
        [_, { Kind: TypedConstantKind.Array, Values: var lacking }] => lacking.Any(name => Equals(name.Value, dialect)),
        _ => false,
    };

    private static bool AppliesTo(Body body, AttributeData limit, IInvocationOperation call) =>
        limit.NamedArguments is not [{ Key: "After", Value.Value: string earlier }]
        || Chain(body, call).Skip(1).Any(link => link.TargetMethod.Name == earlier);

    private static IEnumerable<IInvocationOperation> Chain(Body body, IInvocationOperation last)
    {
        var seen = new HashSet<IOperation>();
        for (var link = last; link is not null && seen.Add(link);)
        {
            yield return link;
            link = link.Receiver() is { } receiver ? body.Locals.Resolve(receiver) as IInvocationOperation : null;
        }
    }

    private static TableFacts? TableOf(Body body, IInvocationOperation call) => Tables(body.Reader.ReadStatement(call)).FirstOrDefault()
        ?? Tables(body.Reader.ReadTerm(call)).FirstOrDefault();

    private static IEnumerable<TableFacts> Tables(Statement statement) => statement.From.SelectMany(join => Tables(join.Source))
        .Concat(statement.Terms.SelectMany(Tables)).Concat(statement.Sides.SelectMany(Tables));

    private static IEnumerable<TableFacts> Tables(Term term) =>
        term.WithParts().OfType<ColumnTerm>().SelectMany(column => Tables(column.Source));

    private static IEnumerable<TableFacts> Tables(Source source) =>
        source.Table is { } table ? [table] : source.Query is { } query ? Tables(query) : [];

    private static string Title(string dialect) => dialect switch
    {
        "postgres" => "PostgreSQL",
        "sqlite" => "SQLite",
        "mysql" => "MySQL",
        _ => dialect,
    };
}
