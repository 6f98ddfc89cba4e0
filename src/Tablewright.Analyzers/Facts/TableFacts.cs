using Tablewright.Compiler.Description;

namespace Tablewright.Analyzers.Facts;

/// <summary>A generated table class, with the description of its table or view.</summary>
internal sealed class TableFacts
{
    private readonly RelationDescription _relation;

    private TableFacts(INamedTypeSymbol type, string dialect, RelationDescription relation)
    {
        (Type, Dialect, _relation) = (type, dialect, relation);
        Columns = [.. relation.Columns.Select(column => new ColumnFacts(this, column))];
        ForeignKeys = [.. relation.Keys.Where(key => key.IsLink)];
        var primary = relation.Keys.FirstOrDefault(key => key.Kind == KeyKind.Primary)?.Columns ?? [];
        PrimaryKey = Columns.FindAll(column => primary.Contains(column.Name));
    }

    public INamedTypeSymbol Type { get; }

    public string Dialect { get; }

    public FullName FullName => _relation.Name;

    public string Name => _relation.Name.Name;

    /// <summary>Its member of <c>Tables</c>.</summary>
    public string Accessor => _relation.Member;

    public bool IsView => !_relation.IsTable;

    public List<ColumnFacts> Columns { get; }

    public List<ColumnFacts> PrimaryKey { get; }

    public List<KeyDescription> ForeignKeys { get; }

    public static TableFacts? Of(INamedTypeSymbol type) =>
        Descriptions.On(type) is { Relations: [var relation] } part ? new(type, part.Dialect, relation) : null;

    /// <summary>The table class that has this type as its record or its insert record. Their suffixes are of one length.</summary>
    public static INamedTypeSymbol? ClassOf(ITypeSymbol? record) =>
        record is { IsRecord: true, Name: var name } && name.Length > "Record".Length
            ? record.ContainingNamespace.GetTypeMembers(name.Substring(0, name.Length - "Record".Length) + "Table")
                .FirstOrDefault(table => table.BaseType?.TypeArguments.Contains(record, SymbolEqualityComparer.Default) == true)
            : null;

    public ColumnFacts? Member(string name) => Columns.Find(column => column.Member == name);

    /// <summary>Whether they name one table in SQL. Two schemas of a project can each have a class for it.</summary>
    public bool Is(TableFacts other) => FullName == other.FullName;

    public bool IsTargetOf(KeyDescription key) => key.Target == FullName;
}

/// <summary>A column of a generated table.</summary>
internal sealed class ColumnFacts(TableFacts table, ColumnDescription column)
{
    public TableFacts Table => table;

    public string Member => column.Member;

    public string Name => column.Name;

    /// <summary>Its type as the engine spells it. It is empty where that is not known, as in a library of release 1.0.</summary>
    public string SqlType => column.Type;

    public bool IsNullable => column.CanBeNull;

    public bool IsRequired => column.IsRequired;

    public bool IsComputed => column.Filling == Filling.Computed;

    public bool IsAlwaysIdentity => column.Filling == Filling.AlwaysIdentity;

    public int? MaxLength => column.MaxLength;

    public override string ToString() => $"{table.Name}.{Name}";
}
