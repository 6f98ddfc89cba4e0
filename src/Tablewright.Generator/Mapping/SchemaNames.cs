using Microsoft.CodeAnalysis.CSharp;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Naming;

namespace Tablewright.Generator.Mapping;

/// <summary>The C# namespaces and types of one catalog. docs/generated-code.md has the rules.</summary>
internal sealed class SchemaNames
{
    private static readonly HashSet<string> GeneratedClasses = ["Tables", "Schema", "Types", "Routines", "Sequences"];

    // What a record, a table or any object has already. A test holds this against the real base classes.
    private static readonly HashSet<string> InheritedMembers =
    [
        "Equals", "GetHashCode", "GetType", "ToString", "MemberwiseClone", "ReferenceEquals", "Finalize",
        "Clone", "EqualityContract", "PrintMembers", "Deconstruct", "As", "OrNull", "ReadRecord", "WriteInsert",
    ];

    private readonly string? _defaultSchema;
    private readonly Dictionary<string, (string Namespace, NameScope Types)> _scopes = [];

    /// <param name="root">The namespace of the default schema.</param>
    /// <param name="defaultSchema">That schema's name.</param>
    /// <param name="types">Each generated type: the SQL object that it stands for, and the suffix of its name.</param>
    /// <param name="otherObjects">Objects that need a namespace but no type of their own.</param>
    public SchemaNames(
        string root, string? defaultSchema, List<(QualifiedName Name, string Suffix)> types, IEnumerable<QualifiedName> otherObjects)
    {
        _defaultSchema = defaultSchema;
        var requests = types.ToLookup(type => SchemaOf(type.Name), type => Request(type.Name, type.Suffix));
        var nested = requests.Select(group => group.Key).Union(otherObjects.Select(SchemaOf)).Where(schema => schema.Length > 0)
            .Select(schema => new NameRequest(schema, Kind: "Schema")).ToList();

        var rootScope = new NameScope(requests[""].Concat(nested), IsReservedType);
        _scopes[""] = (Escape(root), rootScope);
        foreach (var schema in nested)
        {
            _scopes[schema.SqlName] = ($"{Escape(root)}.{rootScope[schema]}", new(requests[schema.SqlName], IsReservedType));
        }
    }

    public static string Escape(string @namespace) =>
        string.Join(".", @namespace.Split('.').Select(part => SyntaxFacts.GetKeywordKind(part) == SyntaxKind.None ? part : "@" + part));

    /// <summary>Names the members of a type, none of which may be named like one of the types that hold them.</summary>
    public static NameScope Members(IEnumerable<string> sqlNames, params string[] owners) =>
        new(sqlNames, name => InheritedMembers.Contains(name) || owners.Contains(name));

    public static bool IsInherited(string member) => InheritedMembers.Contains(member);

    public string NamespaceOf(QualifiedName name) => _scopes[SchemaOf(name)].Namespace;

    public string TypeOf(QualifiedName name, string suffix = "") => _scopes[SchemaOf(name)].Types[Request(name, suffix)];

    public string FullTypeOf(QualifiedName name, string suffix = "") => $"global::{NamespaceOf(name)}.{TypeOf(name, suffix)}";

    /// <summary>The member of the internal class <c>Types</c> that reads and writes an enum or composite type.</summary>
    public string MappingOf(QualifiedName name, string suffix = "") => $"global::{NamespaceOf(name)}.Types.Of{TypeOf(name, suffix)}";

    /// <summary>A name as a user would write it in SQL, for messages and tooltips.</summary>
    public string Display(QualifiedName name) => name.Schema == _defaultSchema ? name.Name : name.ToString();

    // A record cannot be named like a member that the compiler gives it.
    private static bool IsReservedType(string name) => GeneratedClasses.Contains(name) || InheritedMembers.Contains(name);

    private static NameRequest Request(QualifiedName name, string suffix) => new(name.Name, suffix, suffix.Length == 0 ? "Type" : "");

    private string SchemaOf(QualifiedName name) => name.Schema == _defaultSchema ? "" : name.Schema ?? "";
}
