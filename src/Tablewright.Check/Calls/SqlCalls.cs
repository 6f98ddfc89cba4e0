using System.Collections.Immutable;
using Tablewright.Check.Project;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Calls;

/// <summary>Recognizes the places that send SQL. It sees every call of a project, so it looks at names before anything else.</summary>
internal static class SqlCalls
{
    private const int StoredProcedure = 4;

    private static readonly HashSet<string> DriversParameters =
        Ascii.Words("commandText cmdText selectCommandText copyFromCommand copyToCommand copyCommand");

    public static SqlCall? Find(IOperation site)
    {
        var call = site switch
        {
            IInvocationOperation invocation => FindAmong(invocation.Arguments, invocation.TargetMethod, site),
            IObjectCreationOperation { Constructor: { } constructor } creation => FindAmong(creation.Arguments, constructor, site),
            ISimpleAssignmentOperation { Target: IPropertyReferenceOperation { Property.Name: "CommandText" } target } assignment
                when IsCommand(target.Instance?.Type) && !Reads(assignment.Value, "CommandText") =>
                OfCommand(site, assignment.Value, target.Instance!.Type),
            _ => null,
        };

        // A wrapper's text is checked where the wrapper is called.
        return call is null || call.Text.IsNull() || (call.Text.Bare() is IParameterReferenceOperation own && IsMarked(own.Parameter))
            ? null
            : call;
    }

    private static SqlCall? FindAmong(ImmutableArray<IArgumentOperation> arguments, IMethodSymbol method, IOperation site)
    {
        foreach (var argument in arguments)
        {
            if (argument is { ArgumentKind: ArgumentKind.Explicit, Parameter: { } parameter }
                && (parameter.Type.IsString() || parameter.Type.Name == nameof(FormattableString))
                && Recognize(site, argument, method, arguments) is { } call)
            {
                return call;
            }
        }

        return null;
    }

    private static SqlCall? Recognize(
        IOperation site, IArgumentOperation text, IMethodSymbol method, ImmutableArray<IArgumentOperation> all)
    {
        var (owner, name) = (method.ContainingType, text.Parameter!.Name);
        if ((name == "sql" && owner.Is("Dapper", "SqlMapper") && site is IInvocationOperation)
            || (name == "commandText" && owner.Is("Dapper", "CommandDefinition")))
        {
            return OfDapper(site, text.Value, all);
        }

        if (name == "sql" && owner.Name is "RelationalQueryableExtensions" or "RelationalDatabaseFacadeExtensions")
        {
            return new(site, text.Value, Library.EntityFramework) { Parameters = all.Named("parameters") };
        }

        if (DriversParameters.Contains(name) && (Engines.Of(owner) is not null || owner.Is("System.Data.Common", "DbDataSource")))
        {
            return OfCommand(site, text.Value, (site as IInvocationOperation)?.Instance?.Type ?? owner);
        }

        return IsMarked(text.Parameter) ? new(site, text.Value, Library.Wrapper) : null;
    }

    private static SqlCall OfDapper(IOperation site, IOperation text, ImmutableArray<IArgumentOperation> arguments)
    {
        var run = site as IInvocationOperation ?? RunOf(site);
        var type = arguments.Named("commandType")?.Value.Bare();
        return new(site, text, Library.Dapper)
        {
            Run = run,
            Connection = run?.Arguments.Named("cnn")?.Value.Bare().Type,
            Parameters = arguments.Named("param") ?? arguments.Named("parameters"),
            IsProcedure = type?.ConstantValue.Value is StoredProcedure,
        };
    }

    /// <summary>The call that a <c>CommandDefinition</c> is given to, at once or as the one use of a local.</summary>
    private static IInvocationOperation? RunOf(IOperation definition)
    {
        var given = definition.Initializes() is { } local && definition.UsesOf(local) is [var only] ? only : definition;
        return given.Consumer()?.Parent is IInvocationOperation run && run.TargetMethod.ContainingType.Is("Dapper", "SqlMapper")
            ? run
            : null;
    }

    private static SqlCall OfCommand(IOperation site, IOperation text, ITypeSymbol? command) => new(site, text, Library.AdoNet)
    {
        Connection = command,
        IsContinued = site.Root().Descendants().Any(each => each
            is IAssignmentOperation { Target: IPropertyReferenceOperation { Property.Name: "CommandText" } } assignment
            && (assignment is ICompoundAssignmentOperation || Reads(assignment.Value, "CommandText"))),
    };

    private static bool Reads(IOperation value, string property) =>
        value.DescendantsAndSelf().Any(each => each is IPropertyReferenceOperation read && read.Property.Name == property);

    private static bool IsCommand(ITypeSymbol? type) => type is not null
        && type.SelfAndBases().Concat(type.AllInterfaces)
            .Any(each => each.Is("System.Data", "IDbCommand") || each.Is("System.Data.Common", "DbBatchCommand"));

    /// <summary>The package declares no types, so the mark is an attribute that .NET has or one that the user declares.</summary>
    private static bool IsMarked(IParameterSymbol parameter) =>
        parameter.GetAttributes().Any(attribute => attribute.AttributeClass?.Name switch
    {
        "SqlAttribute" => true,
        "StringSyntaxAttribute" => attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string syntax }, ..]
            && syntax.Equals("sql", StringComparison.OrdinalIgnoreCase),
        _ => false,
    });
}
