using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>A table, view, materialized view, sequence, or composite type (<see cref="ObjectKind.Type"/>).</summary>
internal sealed record RelationObject(ObjectKind Kind) : DbObject
{
    public IReadOnlyList<ColumnState> Columns { get; init; } = [];

    public int LastColumnNumber { get; init; }

    /// <summary>The tables that it inherits from, its partitioned table, or the type of a typed table.</summary>
    public IReadOnlyList<int> Parents { get; init; } = [];

    /// <summary>The rows of its parent that a partition holds.</summary>
    public StoredSql? PartitionBounds { get; init; }

    /// <summary>What follows PARTITION BY.</summary>
    public StoredSql? PartitionKey { get; init; }

    public bool IsPartition => PartitionBounds is not null;

    public bool IsPartitioned => PartitionKey is not null;

    /// <summary>The statement that made a view. SQLite and MySQL take the types of its columns from the query anew at each use.</summary>
    public CreateFromQuery? View { get; init; }

    /// <summary>The module of a virtual table, in lower case. The definition is its name and arguments.</summary>
    public string? Module { get; init; }

    /// <summary>A call of an extension made it for the extension's own use, so it gets no classes.</summary>
    public bool IsAuxiliary { get; init; }

    /// <summary>The attached SQLite database that it is in. It then counts as temporary, being no part of this one.</summary>
    public string? AttachedIn { get; init; }

    public bool DropsOnCommit { get; init; }

    /// <summary>How the names of its columns compare.</summary>
    public IEqualityComparer<string> ColumnNames { get; init; } = StringComparer.Ordinal;

    /// <summary>It has or had a parent, and so may have copies of that parent's constraints, which are not tracked.</summary>
    public bool HasInheritedConstraints { get; init; }

    /// <summary>The column that owns a sequence.</summary>
    public ColumnId? Owner { get; init; }

    /// <summary>A sequence that is part of an identity column.</summary>
    public bool IsIdentity { get; init; }

    public bool IsView => Kind is ObjectKind.View or ObjectKind.MaterializedView;

    public override string Noun => NounFor(Kind);

    public override IEnumerable<string> MentionedNames =>
        base.MentionedNames.Concat(Columns.Select(column => column.NotNull?.Name).Where(name => name is not (null or "")).NotNull());

    public override IEnumerable<int> Owners => Owner is { } column ? [column.Relation] : Parents;

    protected override IEnumerable<Dependency> OwnDependencies => (Definition?.Uses ?? [])
        .Append(new(Owner?.Relation ?? 0, Owner?.Number ?? 0) { IsAutomatic = true })
        .Concat(Parents.Select(parent => new Dependency(parent) { IsAutomatic = IsPartition }))
        .Concat(Columns.SelectMany(DependenciesOf));

    public static string NounFor(ObjectKind kind) => kind switch
    {
        ObjectKind.MaterializedView => "materialized view",
        ObjectKind.Routine => "function",
        _ => Ascii.ToLower(kind.ToString()),
    };

    // These two are asked more often than anything else, and so do without LINQ.
    public ColumnState? Find(string name)
    {
        for (var i = 0; i < Columns.Count; i++)
        {
            if (ColumnNames.Equals(Columns[i].Name, name))
            {
                return Columns[i];
            }
        }

        return null;
    }

    public ColumnState? Find(int number)
    {
        for (var i = 0; i < Columns.Count; i++)
        {
            if (Columns[i].Number == number)
            {
                return Columns[i];
            }
        }

        return null;
    }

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

    public RelationObject Without(ColumnState column) => this with { Columns = [.. Columns.Where(kept => kept.Number != column.Number)] };

    /// <summary>The number of its column that has the name of another table's column, or 0.</summary>
    public int NumberLike(RelationObject other, int number) => other.Find(number) is { } column ? Find(column.Name)?.Number ?? 0 : 0;

    /// <summary>Points the expressions that its columns took from another table at its own columns.</summary>
    public RelationObject AdoptExpressions(RelationObject source) =>
        this with { Columns = [.. Columns.Select(column => column with { Expression = column.Expression?.Moved(source, this) })] };

    private IEnumerable<Dependency> DependenciesOf(ColumnState column) => column is { Type.Id: <= 0, Expression: null or { Uses: [] } }
        ? []
        : (column.Expression?.Uses ?? [])
            .Select(use => use with { Column = column.Number, IsDefault = !column.IsComputed })
            .Append(new(column.Type.Id) { Column = IsView ? 0 : column.Number });
}
