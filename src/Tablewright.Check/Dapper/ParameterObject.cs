using Tablewright.Check.Calls;
using Tablewright.Check.Project;
using Tablewright.Compiler.Queries;

namespace Tablewright.Check.Dapper;

/// <summary>The values that a call gives Dapper for the parameters.</summary>
/// <param name="project">The project.</param>
/// <param name="members">Their names, each with its type where Dapper chooses how to send it.</param>
/// <param name="type">The type whose properties they are, if the object may be of another that derives from it.</param>
internal sealed class ParameterObject(CheckedProject project, List<(string Name, ITypeSymbol? Type)> members, ITypeSymbol? type = null)
{
    public List<(string Name, ITypeSymbol? Type)> Members => members;

    /// <summary>Dapper goes by the type of the object at run time.</summary>
    public bool MayHaveMore => type is not null && (type.IsAbstract || project.Compilation.Assembly.GlobalNamespace.AllTypes()
        .Any(other => other.BaseType.SelfAndBases().Any(each => each.OriginalDefinition.Is(type.OriginalDefinition))));

    /// <summary>Gives null where the values cannot be told.</summary>
    public static ParameterObject? Of(SqlCall call, CheckedProject project)
    {
        var value = call.Parameters?.Value.Bare();
        if (value is null || value.IsNull())
        {
            return new(project, []);
        }

        if (value.Type.Is("Dapper", "DynamicParameters"))
        {
            return Added(value) is { } added ? new(project, added) : null;
        }

        // Execute runs the statement once for each item of a collection.
        var item = call.Run?.TargetMethod.Name is "Execute" or "ExecuteAsync" ? value.Type?.ItemType() : null;
        var type = (item ?? value.Type)?.WithoutNullable();
        return PropertiesOf(type) is { } properties
            ? new(project, properties, type!.IsSealed || type.IsAnonymousType || (value is IObjectCreationOperation && item is null)
                ? null
                : type)
            : null;
    }

    /// <summary>The types that Npgsql sends the values with, for those that have only one.</summary>
    public IEnumerable<GivenType> PostgresTypes() =>
        from member in members
        let name = member.Type is null ? null : PostgresTypeOf(member.Type.WithoutNullable())
        where name is not null
        select new GivenType(member.Name, name);

    public bool MayBeSentOtherwise() => project.Dapper.ChangesTypeMap
        || members.Exists(member => member.Type is { } each && IsList(each) && project.Dapper.MayHandle(each));

    public static bool IsList(ITypeSymbol type) => type.ItemType() is { SpecialType: not SpecialType.System_Byte };

    public static string? PostgresTypeOf(ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_String => "text",
        SpecialType.System_Boolean => "boolean",
        SpecialType.System_Int16 => "smallint",
        SpecialType.System_Int32 => "integer",
        SpecialType.System_Int64 => "bigint",
        SpecialType.System_Single => "real",
        SpecialType.System_Double => "double precision",
        SpecialType.System_Decimal => "numeric",
        _ when type.Is("System", "Guid") => "uuid",
        _ when type is IArrayTypeSymbol { Rank: 1, ElementType.SpecialType: SpecialType.System_Byte } => "bytea",
        _ when type is IArrayTypeSymbol or { Name: "List" } && type.ItemType() is { } item && !IsList(item) =>
            PostgresTypeOf(item.WithoutNullable()) is { } name ? name + "[]" : null,
        _ => null,
    };

    private static List<(string, ITypeSymbol?)>? PropertiesOf(ITypeSymbol? type)
    {
        var isPlain =
            type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct, SpecialType: SpecialType.None, IsTupleType: false }
            && !type.SelfAndBases().Concat(type.AllInterfaces)
                .Any(each => each.TypeKind == TypeKind.Error
                    || each.Name is "IDynamicParameters" or "IEnumerable" or "IDynamicMetaObjectProvider");
        return !isPlain ? null :
        [
            .. type.SelfAndBases().SelectMany(each => each.GetMembers()).OfType<IPropertySymbol>()
                .Where(property => property is { DeclaredAccessibility: Accessibility.Public, IsIndexer: false })
                .Select(property => (property.Name, (ITypeSymbol?)property.Type)),
        ];
    }

    /// <summary>All that is ever added to a <c>DynamicParameters</c> which only this body can reach.</summary>
    private static List<(string, ITypeSymbol?)>? Added(IOperation bag)
    {
        var local = (bag as ILocalReferenceOperation)?.Local;
        if ((local is null ? bag : bag.DeclarationOf(local)?.GetVariableInitializer()?.Value.Bare())
            is not IObjectCreationOperation { Initializer: null } creation)
        {
            return null;
        }

        var additions = (local is null ? [] : bag.UsesOf(local)).Select(AddedAt)
            .Concat(creation.Arguments.Select(template => PropertiesOf(template.Value.Bare().Type))).ToList();
        return additions.Contains(null) ? null : [.. additions.SelectMany(each => each!).Select(each => (each.Item1, (ITypeSymbol?)null))];
    }

    private static List<(string, ITypeSymbol?)>? AddedAt(IOperation use) => use.Consumer() switch
    {
        IInvocationOperation { TargetMethod.Name: "Add", Arguments: var arguments } =>
            arguments.Named("name")?.Value.ConstantValue.Value is string name ? [(name.TrimStart('@', ':', '?'), null)] : null,
        IInvocationOperation { TargetMethod.Name: "AddDynamicParams", Arguments: [var more] } => PropertiesOf(more.Value.Bare().Type),
        IInvocationOperation { TargetMethod.Name: "Get" } => [],
        IArgumentOperation { Parameter.ContainingType: var owner } when owner.Namespace() == "Dapper" => [],
        _ => null,
    };
}
