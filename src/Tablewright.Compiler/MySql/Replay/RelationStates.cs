using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.MySql.Syntax;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Replay;

/// <summary>A table, a view or a sequence.</summary>
internal abstract record RelationState(string Name, SourceLocation Location)
{
    public bool IsTemporary { get; init; }

    /// <summary>The database that the files put it in, if they name one.</summary>
    public string? Database { get; init; }

    public EquatableArray<FormerName> FormerNames { get; init; }

    public string Noun => this switch { TableState => "table", ViewState => "view", _ => "sequence" };
}

internal sealed record SequenceState(string Name, SourceLocation Location) : RelationState(Name, Location);

/// <summary>A view. The engine fixes which columns it reads when it is made, and takes their types anew at each use.</summary>
internal sealed record ViewState(string Name, SourceLocation Location, CreateView Definition, SourceText Source)
    : RelationState(Name, Location)
{
    /// <summary>The columns that its tables had when it was made.</summary>
    public IReadOnlyDictionary<string, string[]>? Seen { get; init; }

    public int ColumnCount { get; init; }
}

internal sealed record ColumnState(Column Column)
{
    public string Name => Column.Name;

    public bool IsInvisible { get; init; }

    /// <summary>The character set of a column of text.</summary>
    public string? CharacterSet { get; init; }
}

internal sealed record KeyState(KeyKind Kind, string Name, IReadOnlyList<string> Columns, SourceLocation Location)
{
    public bool HasExpression { get; init; }

    /// <summary>An index that the engine may have made for a foreign key. Any other may take its place.</summary>
    public bool IsImplicit { get; init; }

    public string Target { get; init; } = "";

    public IReadOnlyList<string> TargetColumns { get; init; } = [];

    public bool IsIndex => Kind is KeyKind.Primary or KeyKind.Unique or KeyKind.Index;
}

internal sealed record TableState(string Name, SourceLocation Location) : RelationState(Name, Location)
{
    /// <summary>How the names of columns, keys and routines compare. Those of tables are exact.</summary>
    public static StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public IReadOnlyList<ColumnState> Columns { get; init; } = [];

    public IReadOnlyList<KeyState> Keys { get; init; } = [];

    public string Engine { get; init; } = "innodb";

    public string CharacterSet { get; init; } = "utf8mb4";

    public string? Comment { get; init; }

    public KeyState? PrimaryKey => Keys.FirstOrDefault(key => key.Kind == KeyKind.Primary);

    public ColumnState? Find(string name) => Columns.FirstOrDefault(column => Names.Equals(column.Name, name));

    public ColumnState Require(Name name) => Find(name.Text)
        ?? throw SchemaException.NoColumn($"The table '{Name}' has no column '{name}'", name, Columns.Select(column => column.Name));

    public TableState Replace(ColumnState old, ColumnState column) =>
        this with { Columns = Columns.With(Columns.IndexWhere(other => ReferenceEquals(other, old)), column) };
}
