using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>A part of a key or index.</summary>
/// <param name="Column">The number of its column, or 0 for an expression.</param>
/// <param name="Expression">The expression.</param>
/// <param name="Suffix">The SQL after it: a prefix length, a collation, an operator class, a direction.</param>
internal sealed record KeyPart(int Column, StoredSql? Expression = null, string Suffix = "");

/// <summary>What a foreign key refers to.</summary>
internal abstract record KeyTarget;

/// <summary>A key that has to exist, as in PostgreSQL.</summary>
internal sealed record BoundTarget(int Table, IReadOnlyList<int> Columns, int Key) : KeyTarget;

/// <summary>A table that is looked up at each write, and may be missing. Without columns its primary key is meant.</summary>
internal sealed record NamedTarget(string Table, IReadOnlyList<string> Columns) : KeyTarget;

/// <summary>A constraint or an index. A key is both, under one name. The name is empty where the engine keeps none.</summary>
/// <param name="Table">The id of its table.</param>
/// <param name="Kind">What it is; never <see cref="ConstraintKind.NotNull"/>, which belongs to the column.</param>
/// <param name="Parts">Its columns and expressions in order. A check has none, or the column that it is declared in.</param>
internal sealed record ConstraintObject(int Table, ConstraintKind Kind, IReadOnlyList<KeyPart> Parts) : DbObject
{
    /// <summary>It was made by CREATE INDEX.</summary>
    public bool IsIndexOnly { get; init; }

    /// <summary>It stands in the definition of its column, where the engine tells that from standing in the table's.</summary>
    public bool IsInline { get; init; }

    /// <summary>An index that MySQL made for a foreign key. Any other that serves the key takes its place.</summary>
    public bool IsImplicit { get; init; }

    /// <summary>What a check requires, or which rows an index or exclusion covers.</summary>
    public StoredSql? Condition { get; init; }

    /// <summary>The columns of INCLUDE, or those of <c>ON DELETE SET NULL (...)</c>.</summary>
    public IReadOnlyList<int> OtherColumns { get; init; } = [];

    /// <summary>The ids of the operator classes that it has from extensions.</summary>
    public IReadOnlyList<int> OperatorClasses { get; init; } = [];

    public KeyTarget? Target { get; init; }

    /// <summary>The like constraint of the partitioned table that this one of a partition has become a part of, or 0.</summary>
    public int Parent { get; init; }

    /// <summary>The words that default names take from its columns and expressions.</summary>
    public IReadOnlyList<string> NameParts { get; init; } = [];

    /// <summary>The numbers of its columns in order, with 0 for an expression.</summary>
    public IReadOnlyList<int> Columns => [.. Parts.Select(part => part.Column)];

    public bool HasIndex => Kind is not (ConstraintKind.Check or ConstraintKind.ForeignKey);

    public bool IsUnique => Kind is ConstraintKind.PrimaryKey or ConstraintKind.Unique;

    /// <summary>Whether it makes plain columns unique over all rows.</summary>
    public bool IsKey => IsUnique && Condition is null && Parts.All(part => part.Column != 0);

    /// <summary>Its condition and the expressions among its parts.</summary>
    public IEnumerable<StoredSql> Texts => Parts.Select(part => part.Expression).Append(Condition).NotNull();

    public override string Noun => IsIndexOnly ? "index" : Kind == ConstraintKind.ForeignKey ? "foreign key" : "constraint";

    public override IEnumerable<string> MentionedNames => Target is NamedTarget target ? [target.Table] : [];

    public override IEnumerable<int> Owners => [Table];

    protected override IEnumerable<Dependency> OwnDependencies =>
    [
        .. Columns.Concat(OtherColumns).Prepend(0).Select(column => new Dependency(Table, column) { IsAutomatic = true }),
        .. Texts.SelectMany(text => text.Uses).Select(use => use with { IsAutomatic = use.Target == Table }),
        .. Target is BoundTarget key ? key.Columns.Select(column => new Dependency(key.Table, column)).Prepend(new(key.Key)) : [],
        .. OperatorClasses.Select(id => new Dependency(id)),
        new(Parent) { IsAutomatic = true },
    ];

    /// <summary>The constraint that a definition describes, without its target.</summary>
    /// <param name="table">Its table.</param>
    /// <param name="definition">The definition.</param>
    /// <param name="define">Binds an expression over the table's columns.</param>
    public static ConstraintObject Of(RelationObject table, ConstraintDefinition definition, Func<Expression, StoredSql> define)
    {
        KeyPart PartOf(KeyElement element) => element.Column is { } column
            ? new(table.Require(column).Number, null, element.Suffix)
            : new(0, define(element.Value), element.Suffix);

        return new(table.Id, definition.Kind, [.. definition.Elements.Select(PartOf)])
        {
            Name = definition.Name?.Text ?? "",
            SchemaId = table.SchemaId,
            IsInline = definition.IsInline,
            Options = definition.Options,
            OtherColumns = [.. definition.Included.Concat(definition.ClearedColumns).Select(column => table.Require(column).Number)],
            Condition = definition.Condition is null ? null : define(definition.Condition),
        };
    }

    /// <summary>A new one like it, for another table with the same columns.</summary>
    public ConstraintObject CopyFor(RelationObject source, RelationObject table) => this with
    {
        Id = 0,
        Table = table.Id,
        SchemaId = table.SchemaId,
        Parent = 0,
        Parts =
        [
            .. Parts.Select(part => new KeyPart(table.NumberLike(source, part.Column), part.Expression?.Moved(source, table), part.Suffix)),
        ],
        OtherColumns = [.. OtherColumns.Select(number => table.NumberLike(source, number))],
        Condition = Condition?.Moved(source, table),
    };
}
