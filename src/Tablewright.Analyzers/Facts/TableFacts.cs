using System.Globalization;

namespace Tablewright.Analyzers.Facts;

/// <summary>What the generator recorded about a table or view, in the attribute on its class.</summary>
internal sealed class TableFacts
{
    private TableFacts(INamedTypeSymbol type, string[] header, List<string[]> rows)
    {
        (Type, Dialect, Schema, Name, Accessor) = (type, header[0], header[1], header[2], header[3]);
        Columns = [.. rows.Where(row => row[0].Length > 0).Select(row => new ColumnFacts(this, row))];
        ForeignKeys = [.. rows.Where(row => row[0].Length == 0).Select(ForeignKey.Of)];
        PrimaryKey = Columns.FindAll(column => column.IsKey);
    }

    public INamedTypeSymbol Type { get; }

    public string Dialect { get; }

    public string Schema { get; }

    public string Name { get; }

    /// <summary>Its member of <c>Tables</c>.</summary>
    public string Accessor { get; }

    public List<ColumnFacts> Columns { get; }

    public List<ColumnFacts> PrimaryKey { get; }

    public List<ForeignKey> ForeignKeys { get; }

    /// <summary>Its base class has no insert record.</summary>
    public bool IsView => Type.BaseType is { Arity: 1 };

    public static TableFacts? Of(INamedTypeSymbol type) =>
        FactRows.Read(type, "TableFactsAttribute") is [{ Length: >= 4 } header, ..] rows
            ? new(type, header, [.. rows.Skip(1).Where(row => row.Length >= 4)])
            : null;

    /// <summary>The table class that has this type as its record or its insert record. Their suffixes are of one length.</summary>
    public static INamedTypeSymbol? ClassOf(ITypeSymbol? record) =>
        record is { IsRecord: true, Name: var name } && name.Length > "Record".Length
            ? record.ContainingNamespace.GetTypeMembers(name.Substring(0, name.Length - "Record".Length) + "Table")
                .FirstOrDefault(table => table.BaseType?.TypeArguments.Contains(record, SymbolEqualityComparer.Default) == true)
            : null;

    public ColumnFacts? Member(string name) => Columns.Find(column => column.Member == name);

    /// <summary>Whether they name one table in SQL. Two schemas of a project can each have a class for it.</summary>
    public bool Is(TableFacts other) => Name == other.Name && Schema == other.Schema;
}

/// <summary>A column of a generated table.</summary>
internal sealed class ColumnFacts(TableFacts table, string[] row)
{
    public TableFacts Table => table;

    public string Member => row[0];

    public string Name => row[1];

    public bool IsKey => row[2].Contains("k");

    public bool IsNullable => row[2].Contains("n");

    public bool IsRequired => row[2].Contains("r");

    public bool IsComputed => row[2].Contains("c");

    public bool IsAlwaysIdentity => row[2].Contains("i");

    public int? MaxLength => int.TryParse(row[3], NumberStyles.None, CultureInfo.InvariantCulture, out var length) ? length : null;

    public override string ToString() => $"{table.Name}.{Name}";
}

/// <summary>A foreign key, in SQL names.</summary>
internal sealed record ForeignKey(string Schema, string Table, string[] Columns, string[] TargetColumns)
{
    public static ForeignKey Of(string[] row)
    {
        var count = (row.Length - 2) / 2;
        return new(row[1], row[2], [.. row.Skip(3).Take(count)], [.. row.Skip(3 + count)]);
    }

    public bool RefersTo(TableFacts table) => Table == table.Name && Schema == table.Schema;
}
