using System.Text.RegularExpressions;
using Tablewright.Check.Project;

namespace Tablewright.Check.Dapper;

/// <summary>
/// What a program tells Dapper when it starts. Those settings are global, so in a library, whose host is not known, each may have been
/// made.
/// </summary>
internal sealed class DapperSetup
{
    private readonly CheckedProject _project;
    private readonly Lazy<List<IAssemblySymbol>> _otherUsers;
    private readonly Lazy<List<ITypeSymbol?>> _handled;

    public DapperSetup(CheckedProject project)
    {
        _project = project;
        _otherUsers = new(() => [.. project.Compilation.SourceModule.ReferencedAssemblySymbols.Where(UsesDapper)]);
        _handled = new(() => [.. _otherUsers.Value.Append(project.Compilation.Assembly).SelectMany(HandledIn)]);
    }

    /// <summary>Whether <c>author_id</c> may go into <c>AuthorId</c>.</summary>
    public bool MayMatchUnderscores => _project.IsSet("TablewrightMatchUnderscores")
        ?? (!SeesAll || _project.Code.StatementsWith(@"MatchNamesWithUnderscores\s*=(?!=|\s*false)").Count > 0);

    /// <summary>Whether values may be sent with other types than Dapper's own.</summary>
    public bool ChangesTypeMap => _project.Code.Has("AddTypeMap") || _project.Code.Has("RemoveTypeMap");

    /// <summary>Whether Dapper may meet a connection of another class than the driver's.</summary>
    public bool MayWrapConnections => _project.References("MiniProfiler") || _project.Compilation.Assembly.GlobalNamespace.AllTypes()
        .Any(type => type.TypeKind == TypeKind.Class && type.AllInterfaces.Any(each => each.Is("System.Data", "IDbConnection")));

    /// <summary>Whether this project's code is all that can set Dapper up.</summary>
    private bool SeesAll => _project.Compilation.Options.OutputKind is OutputKind.ConsoleApplication or OutputKind.WindowsApplication
        && _otherUsers.Value.Count == 0;

    /// <summary>Whether the columns may go to the members of a type by rules of the user's own.</summary>
    public bool MayMap(ITypeSymbol type)
    {
        var maps = _project.Code.StatementsWith(@"TypeMap(Provider\b|(?<=SetTypeMap))");
        var isAnnotated =
            type.GetMembers().Any(member => member.GetAttributes().Any(each => each.AttributeClass?.Name.Contains("Column") is true));
        return _project.References("Dapper.FluentMap") || (isAnnotated && !SeesAll)
            || maps.Exists(statement => OwnCode.HasWord(statement, type.Name) || !Regex.IsMatch(statement, @"SetTypeMap\(\s*typeof\(\w\w"));
    }

    /// <summary>Whether a type handler for the type is declared.</summary>
    public bool Handles(ITypeSymbol type) => _handled.Value.Exists(handled => handled?.WithoutNullable().Is(type) is true);

    /// <summary>Whether the type may have a handler. For a number, a string and the like, that takes a sign of one.</summary>
    public bool MayHandle(ITypeSymbol type)
    {
        var registrations = _project.Code.StatementsWith("AddTypeHandler");
        var name = type is IArrayTypeSymbol array ? array.ElementType.Name : type.Name;
        if (Handles(type) || registrations.Exists(statement => OwnCode.HasWord(statement, name) || statement.Contains(type.Shown())))
        {
            return true;
        }

        // A handler that is generic, or that has no type at all, can be registered for any.
        var isOpen = _handled.Value.Exists(handled => handled is null || HasTypeParameter(handled))
            && (_otherUsers.Value.Count > 0
                || registrations.Exists(statement => !Regex.IsMatch(statement, @"Handler\(\s*(new|typeof\(\w\w)")));
        return type.SpecialType == SpecialType.None && (isOpen || !SeesAll);
    }

    private static bool HasTypeParameter(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => HasTypeParameter(array.ElementType),
        INamedTypeSymbol named => named.TypeArguments.Any(HasTypeParameter),
        _ => type is ITypeParameterSymbol,
    };

    private static bool IsDapper(AssemblyIdentity assembly) => assembly.Name is "Dapper" or "Dapper.StrongName";

    /// <summary>Dapper's own companions set nothing up.</summary>
    private static bool UsesDapper(IAssemblySymbol assembly) =>
        assembly.Name is not ("Dapper.Contrib" or "Dapper.SqlBuilder" or "Dapper.Rainbow")
        && assembly.Modules.Any(module => module.ReferencedAssemblies.Any(IsDapper));

    /// <summary>The type that each handler of an assembly is for, with null for one that does not say.</summary>
    private static IEnumerable<ITypeSymbol?> HandledIn(IAssemblySymbol assembly) =>
        from type in assembly.GlobalNamespace.AllTypes()
        where type is { TypeKind: TypeKind.Class, IsStatic: false } && type.AllInterfaces.Any(each => each.Name == "ITypeHandler")
        let handler = type.SelfAndBases().FirstOrDefault(each => each.ContainingType?.Name == "SqlMapper") as INamedTypeSymbol
        select handler?.TypeArguments.FirstOrDefault();
}
