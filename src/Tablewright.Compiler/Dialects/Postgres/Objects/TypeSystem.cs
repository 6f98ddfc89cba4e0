using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Objects;

/// <summary>Resolves the names of types, and says what a type is made of and how the engine prints it.</summary>
internal sealed class TypeSystem(PostgresSession session)
{
    private const int MaxTimePrecision = 6;

    private static readonly Dictionary<string, (string Engine, string Instead)> ForeignTypes = new()
    {
        ["datetime"] = ("MySQL, SQLite or SQL Server", "timestamp or timestamptz"),
        ["datetime2"] = ("SQL Server", "timestamp"),
        ["datetimeoffset"] = ("SQL Server", "timestamptz"),
        ["uniqueidentifier"] = ("SQL Server", "uuid"),
        ["nvarchar"] = ("SQL Server or SQLite", "varchar or text"),
        ["varchar2"] = ("Oracle", "varchar"),
        ["number"] = ("Oracle", "numeric"),
        ["blob"] = ("MySQL or SQLite", "bytea"),
        ["longblob"] = ("MySQL", "bytea"),
        ["varbinary"] = ("MySQL or SQL Server", "bytea"),
        ["tinyint"] = ("MySQL or SQL Server", "smallint"),
        ["mediumint"] = ("MySQL", "integer"),
        ["mediumtext"] = ("MySQL", "text"),
        ["longtext"] = ("MySQL", "text"),
        ["double"] = ("MySQL or SQLite", "double precision"),
        ["enum"] = ("MySQL", "CREATE TYPE ... AS ENUM"),
    };

    private ObjectStore Store => session.Store;

    /// <summary>The type of that name, without the extensions that <see cref="Resolve"/> may assume.</summary>
    public TypeRef? Find(TypeName type)
    {
        var name = type.Name;
        if (type.IsTypeOfColumn)
        {
            var ofColumn = name.Qualifier is null ? default : session.RequireRelation(name.WithoutLast()).Require(name.Last).Type;
            return type.IsArray ? ofColumn.Array : ofColumn;
        }

        if (session.FindType(name) is { } found)
        {
            return new(found.Id, type.IsArray, ModifierOf(found, type));
        }

        // Each type has an array type named after it.
        return name.Last.Text is ['_', _, ..] && session.FindType(name.WithLast(name.Last.Text[1..])) is { } element
            ? new(element.Id, IsArray: true, ModifierOf(element, type))
            : null;
    }

    public TypeRef Resolve(TypeName name) => Find(name) ?? Assume(name);

    public TypeObject? DefinitionOf(TypeRef type) => type.IsArray ? null : Store.Find(type.Id) as TypeObject;

    public RelationObject? RelationOf(TypeRef type) => BaseOf(type) is { IsArray: false } row ? Store.Find(row.Id) as RelationObject : null;

    /// <summary>The type under any domains.</summary>
    public TypeRef BaseOf(TypeRef type)
    {
        while (DefinitionOf(type) is { Kind: TypeKind.Domain } domain)
        {
            type = domain.Base;
        }

        return type;
    }

    public char CategoryOf(TypeRef type) => type.IsArray ? 'A' : DefinitionOf(type)?.Category ?? 'C';

    public bool IsPreferred(TypeRef type) => DefinitionOf(type)?.IsPreferred == true;

    /// <summary>The element of an array, or of the vectors in the system catalogs.</summary>
    public TypeRef? ElementOf(TypeRef type) =>
        type.IsArray ? type.Element : DefinitionOf(type) is { Category: 'A', Kind: TypeKind.BuiltIn } vector ? vector.Base : null;

    /// <summary>The type as <c>format_type</c> prints it with an empty search path.</summary>
    public string Spell(TypeRef type) => PgTypes.Spell(Store, type);

    private static string? ModifierOf(DbObject type, TypeName name)
    {
        var fields = name.Fields is null ? null : $" {name.Fields}";
        if (name.Modifiers.Count == 0)
        {
            return fields;
        }

        if (type is TypeObject { Kind: TypeKind.Extension })
        {
            return SpatialTypes.ModifierOf(type.Name, name.Modifiers) ?? $"({string.Join(",", name.Modifiers)})";
        }

        var numbers = name.Modifiers.Select(Ascii.ToInteger);
        return (type.Id < 0 ? type.Name : null, numbers.ToList()) switch
        {
            ("numeric", [> 0 and var precision]) => $"({precision},0)",
            ("numeric", [> 0 and var precision, { } scale]) => FormattableString.Invariant($"({precision},{scale})"),
            ("varchar" or "bpchar" or "bit" or "varbit", [> 0 and var length]) => $"({length})",
            ("time" or "timetz" or "timestamp" or "timestamptz" or "interval", [>= 0 and int digits]) =>
                $"{fields}({Math.Min(digits, MaxTimePrecision)})",
            _ => throw SchemaException.Rejected(
                $"The type '{type.Name}' cannot have ({string.Join(", ", name.Modifiers)}) after it.", name.Span),
        };
    }

    /// <summary>Takes a type to be an extension's where that is plausible, and otherwise fails.</summary>
    private TypeRef Assume(TypeName name)
    {
        var last = name.Name.Last.Text;
        var stranger = Store.All.OfType<ExtensionObject>().FirstOrDefault(extension => !extension.IsKnown);
        if (ForeignTypes.TryGetValue(last, out var foreign))
        {
            var advice = $"The type '{last}' looks like {foreign.Engine}. In PostgreSQL, use {foreign.Instead}.";
            throw new SchemaException(SchemaRules.OtherDialect, advice, name.Span);
        }

        var provider = BuiltInCatalog.ExtensionWithType(last);
        var error = session.TypeNotFound(name.Name);
        if (provider is null ? stranger is null && error.Rule.IsError : Store.Named<ExtensionObject>(provider).Count > 0)
        {
            throw error;
        }

        var schema = session.SchemaForNew(name.Name);
        var type = session.TypeIn(schema, last) ?? session.Put(new TypeObject(TypeKind.Extension, 'U') { Name = last, SchemaId = schema });
        var origin = (provider ?? stranger?.Name) is { } extension ? $"the extension {extension}" : "elsewhere";
        var remedy = provider is null
            ? Suggestions.For(last, BuiltInCatalog.TypeSpellings)
            : $" Add CREATE EXTENSION IF NOT EXISTS {Identifiers.Quote(provider)}.";
        session.Log.Report(SchemaRules.AssumedObject, $"Type '{name.Name}' is assumed to come from {origin}.{remedy}", name.Span);
        return new(type.Id, name.IsArray, ModifierOf(type, name));
    }
}
