using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Postgres.Objects;

/// <summary>The SQL of a default or of a computed column, with the objects that it needs.</summary>
internal sealed record StoredExpression(string Sql, IReadOnlyList<Dependency> Uses);

/// <summary>The NOT NULL of a column, which since PostgreSQL 18 is a constraint with a name.</summary>
internal sealed record NotNull(string Name)
{
    /// <summary>The table declares it, and does not merely inherit it.</summary>
    public bool IsLocal { get; init; } = true;

    public bool NoInherit { get; init; }

    /// <summary>It is NOT VALID, so older rows may break it.</summary>
    public bool IsUnchecked { get; init; }
}

internal sealed record ColumnState(string Name, PgType Type, SourceLocation Location)
{
    /// <summary>Stays the same through renames, and is not used again after a drop.</summary>
    public int Number { get; init; }

    public NotNull? NotNull { get; init; }

    /// <summary>Its default, or how it is computed.</summary>
    public StoredExpression? Expression { get; init; }

    public Generation Generation { get; init; }

    /// <summary>The table declares it, and does not merely inherit it.</summary>
    public bool IsLocal { get; init; } = true;

    /// <summary>For the column of a view, when it is never null.</summary>
    public Nullness Nulls { get; init; } = Nullness.Maybe;

    public string? Comment { get; init; }

    public EquatableArray<FormerName> FormerNames { get; init; }

    public bool IsIdentity => Generation is Generation.Always or Generation.ByDefault;

    public bool IsComputed => Generation == Generation.Computed;
}

/// <summary>A table, view, materialized view, sequence, or composite type (<see cref="ObjectKind.Type"/>).</summary>
internal sealed record RelationObject(ObjectKind Kind) : DbObject
{
    public IReadOnlyList<ColumnState> Columns { get; init; } = [];

    public int LastColumnNumber { get; init; }

    /// <summary>The tables that it inherits from, its partitioned table, or the type of a typed table.</summary>
    public IReadOnlyList<int> Parents { get; init; } = [];

    public bool IsPartition { get; init; }

    public bool IsPartitioned { get; init; }

    /// <summary>It has or had a parent, and so may have copies of that parent's constraints, which are not tracked.</summary>
    public bool HasInheritedConstraints { get; init; }

    /// <summary>What a view reads, or the column that owns a sequence.</summary>
    public IReadOnlyList<Dependency> Uses { get; init; } = [];

    public bool IsView => Kind is ObjectKind.View or ObjectKind.MaterializedView;

    public override string Noun => NounFor(Kind);

    protected override IEnumerable<Dependency> OwnDependencies => Uses
        .Concat(Parents.Select(parent => new Dependency(parent) { IsAutomatic = IsPartition }))
        .Concat(Columns.SelectMany(DependenciesOf));

    public static string NounFor(ObjectKind kind) => kind switch
    {
        ObjectKind.MaterializedView => "materialized view",
        ObjectKind.Routine => "function",
        _ => Ascii.ToLower(kind.ToString()),
    };

    public ColumnState? Find(string name) => Columns.FirstOrDefault(column => column.Name == name);

    public ColumnState? Find(int number) => Columns.FirstOrDefault(column => column.Number == number);

    public ColumnState Require(Name name) => Find(name.Text)
        ?? throw SchemaException.NoColumn($"The {Noun} '{Name}' has no column '{name}'", name, Columns.Select(column => column.Name));

    public RelationObject Append(ColumnState column) =>
        this with { Columns = [.. Columns, column with { Number = LastColumnNumber + 1 }], LastColumnNumber = LastColumnNumber + 1 };

    public RelationObject WithColumns(IEnumerable<ColumnState> columns)
    {
        List<ColumnState> numbered = [.. columns.Select((column, i) => column with { Number = i + 1 })];
        return this with { Columns = numbered, LastColumnNumber = numbered.Count };
    }

    public RelationObject Replace(ColumnState column) =>
        this with { Columns = Columns.With(Columns.IndexWhere(old => old.Number == column.Number), column) };

    /// <summary>Points the computed columns that it took from another table at its own columns.</summary>
    public RelationObject AdoptComputations(RelationObject source)
    {
        Dependency Adopt(Dependency use) =>
            use.Target == source.Id && source.Find(use.TargetColumn) is { } read && Find(read.Name) is { } own ? new(Id, own.Number) : use;

        var columns = Columns.Select(column => column is { IsComputed: true, Expression: { } computation }
            ? column with { Expression = computation with { Uses = [.. computation.Uses.Select(Adopt)] } }
            : column);
        return this with { Columns = [.. columns] };
    }

    private IEnumerable<Dependency> DependenciesOf(ColumnState column) => column is { Type.Id: <= 0, Expression: null or { Uses: [] } }
        ? []
        : (column.Expression?.Uses ?? [])
            .Select(use => use with { Column = column.Number, IsDefault = !column.IsComputed })
            .Append(new(column.Type.Id) { Column = IsView ? 0 : column.Number });
}

/// <summary>A constraint or an index. A key is both, under one name.</summary>
/// <param name="Table">The id of its table.</param>
/// <param name="Kind">The kind of constraint, or null for an index that is not unique.</param>
/// <param name="Columns">The numbers of its columns in order, with 0 for an expression.</param>
internal sealed record ConstraintObject(int Table, ConstraintKind? Kind, IReadOnlyList<int> Columns) : DbObject
{
    /// <summary>It was made by CREATE INDEX.</summary>
    public bool IsIndexOnly { get; init; }

    /// <summary>The SQL of the condition of a partial index.</summary>
    public string? Predicate { get; init; }

    /// <summary>The words that default names take from its columns and expressions.</summary>
    public IReadOnlyList<string> NameParts { get; init; } = [];

    /// <summary>What its expressions and included columns need; for a foreign key, the key that it refers to.</summary>
    public IReadOnlyList<Dependency> Uses { get; init; } = [];

    public int Target { get; init; }

    public IReadOnlyList<int> TargetColumns { get; init; } = [];

    /// <summary>Whether it has an index, whose name no relation in the schema can have.</summary>
    public bool HasIndex => Kind is not (ConstraintKind.Check or ConstraintKind.ForeignKey);

    public bool IsKey => Kind is ConstraintKind.PrimaryKey or ConstraintKind.Unique && Predicate is null && !Columns.Contains(0);

    public override string Noun => IsIndexOnly ? "index" : Kind == ConstraintKind.ForeignKey ? "foreign key" : "constraint";

    protected override IEnumerable<Dependency> OwnDependencies =>
    [
        .. Columns.Prepend(0).Select(column => new Dependency(Table, column) { IsAutomatic = true }),
        .. Uses.Select(use => use with { IsAutomatic = use.Target == Table }),
        .. TargetColumns.Select(column => new Dependency(Target, column)),
    ];
}
