using Tablewright.Analyzers.Facts;

namespace Tablewright.Analyzers.Sql;

/// <summary>Makes SQL of the string of a <c>Statement</c> or a <c>Fragment</c>, with something of the same effect in each hole.</summary>
internal sealed class PlainSqlReader
{
    /// <summary>The types that PostgreSQL gets for values. The other engines take any value anywhere.</summary>
    private static readonly Dictionary<string, string> ValueTypes = new()
    {
        ["bool"] = "boolean",
        ["int"] = "integer",
        ["long"] = "bigint",
        ["double"] = "double precision",
        ["decimal"] = "numeric",
        ["string"] = "text",
        ["System.Guid"] = "uuid",
        ["System.DateOnly"] = "date",
    };

    private readonly List<IOperation> _parts = [];

    /// <summary>The tables that the holes name, or name a column of.</summary>
    public List<TableFacts> Tables { get; } = [];

    /// <summary>Whether each hole's stand-in has its very type, so that what is said of types and groups holds.</summary>
    public bool IsExact { get; private set; } = true;

    /// <summary>Gives null for what is no interpolated string, and for one with a hole that may stand for any text or table.</summary>
    public static PlainSqlReader? Of(IOperation argument)
    {
        var reader = new PlainSqlReader();
        return argument is IInterpolatedStringHandlerCreationOperation handler && reader.Collect(handler.Content) ? reader : null;
    }

    /// <summary>The table, if the code is its member of <c>Tables</c>.</summary>
    public static TableFacts? TableOf(IOperation? code) =>
        code?.WithoutConversions() is IPropertyReferenceOperation { Instance: null, Property.ContainingType.Name: "Tables" } property
        && property.Type is INamedTypeSymbol type ? TableFacts.Of(type) : null;

    public static ColumnFacts? ColumnOf(IOperation code) =>
        code.WithoutConversions() is IPropertyReferenceOperation column ? TableOf(column.Instance)?.Member(column.Property.Name) : null;

    public static string NameOf(TableFacts table) =>
        (table.FullName.Schema.Length == 0 ? "" : Quote(table.FullName.Schema, table.Dialect) + ".") + Quote(table.Name, table.Dialect);

    public void WriteTo(WrittenSql sql, string dialect)
    {
        foreach (var part in _parts)
        {
            var call = (IInvocationOperation)((IInterpolatedStringAppendOperation)part).AppendCall;
            var value = call.Arguments[0].Value;
            if (call.TargetMethod.Name == "AppendLiteral")
            {
                sql.Add(value.ConstantValue.Value as string ?? "", part.Syntax, isText: true);
            }
            else
            {
                sql.Add($" {StandIn(value, isName: call.Arguments.Length > 1, dialect)} ", part.Syntax, isText: false);
            }
        }
    }

    private static string Quote(string name, string dialect) =>
        dialect == "mysql" ? $"`{name.Replace("`", "``")}`" : $"\"{name.Replace("\"", "\"\"")}\"";

    private bool Collect(IOperation content) => content switch
    {
        IInterpolatedStringAdditionOperation sum => Collect(sum.Left) && Collect(sum.Right),
        IInterpolatedStringOperation text => text.Parts.All(CollectPart),
        _ => false,
    };

    private bool CollectPart(IOperation part)
    {
        if (part
            is not IInterpolatedStringAppendOperation { AppendCall: IInvocationOperation { Arguments: [{ Value: var value }, ..] } call })
        {
            return false;
        }

        _parts.Add(part);
        if ((TableOf(value) ?? ColumnOf(value)?.Table) is { } table)
        {
            Tables.Add(table);
            return true;
        }

        return call.Arguments.Length == 1
            && value.Type is { TypeKind: not TypeKind.TypeParameter, SpecialType: not SpecialType.System_Object } type
            && type.LibraryName() != "UnsafeSql" && !type.AllInterfaces.Append(type).Any(each => each.LibraryName() == "ISource");
    }

    private string StandIn(IOperation value, bool isName, string dialect)
    {
        if (TableOf(value) is { } table)
        {
            return NameOf(table);
        }

        if (ColumnOf(value) is { } column)
        {
            return (isName ? "" : Quote(column.Table.Name, dialect) + ".") + Quote(column.Name, dialect);
        }

        if (ValueTypes.TryGetValue(value.Type!.ToDisplayString().TrimEnd('?'), out var type))
        {
            return dialect == "postgres" ? $"CAST(NULL AS {type})" : "NULL";
        }

        IsExact = false;
        return "NULL";
    }
}
