using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Sqlite.Binding;
using Tablewright.Compiler.Sqlite.Syntax;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Sqlite.Replay;

/// <summary>A table or a view.</summary>
internal abstract record RelationState(int Id, string Name, bool IsTemporary, SourceLocation Location)
{
    public EquatableArray<FormerName> FormerNames { get; init; }
}

internal sealed record ColumnState(int Number, Column Column)
{
    public bool IsHidden { get; init; }

    public string Name => Column.Name;
}

/// <summary>A key or an index. A foreign key names its target, which need not exist.</summary>
internal sealed record KeyState(KeyKind? Kind, string? Name, IReadOnlyList<int> Columns, SourceLocation Location)
{
    public bool IsIndex { get; init; }

    /// <summary>The SQL of the condition of a partial index.</summary>
    public string? Predicate { get; init; }

    /// <summary>Whether it covers all rows, and has no expression, for which its columns have 0.</summary>
    public bool IsPlain => Predicate is null && !Columns.Contains(0);

    public string Target { get; init; } = "";

    public IReadOnlyList<string> TargetColumns { get; init; } = [];

    public bool RefersTo(string table) => Kind == KeyKind.Foreign && Ascii.IgnoreCase.Equals(Target, table);
}

internal sealed record TableState(int Id, string Name, bool IsTemporary, SourceLocation Location)
    : RelationState(Id, Name, IsTemporary, Location)
{
    public IReadOnlyList<ColumnState> Columns { get; init; } = [];

    public IReadOnlyList<KeyState> Keys { get; init; } = [];

    public bool WithoutRowid { get; init; }

    public bool IsStrict { get; init; }

    public string? Module { get; init; }

    public KeyState? PrimaryKey => Keys.FirstOrDefault(key => key.Kind == KeyKind.Primary);

    public ColumnState? Find(string name) => Columns.FirstOrDefault(column => Ascii.IgnoreCase.Equals(column.Name, name));

    public ColumnState Require(Name name) => Find(name.Text)
        ?? throw SchemaException.NoColumn($"The table '{Name}' has no column '{name}'", name, Columns.Select(column => column.Name));

    /// <summary>The engine lets a null into some primary keys, by an old oversight; no schema means it to.</summary>
    public bool IsNeverNull(ColumnState column) => !column.Column.IsNullable || PrimaryKey?.Columns.Contains(column.Number) == true;

    public EquatableArray<string> NamesOf(KeyState key) =>
        key.Columns.Select(number => Columns.First(column => column.Number == number).Name).ToEquatableArray();

    public TableState Replace(ColumnState old, Column column) =>
        this with { Columns = Columns.With(Columns.IndexWhere(other => other.Number == old.Number), old with { Column = column }) };
}

/// <summary>A view is its text, which the engine reads anew at each use.</summary>
internal sealed record ViewState(int Id, string Name, bool IsTemporary, SourceLocation Location, CreateFromQuery Definition, ViewText Text)
    : RelationState(Id, Name, IsTemporary, Location);

/// <summary>The text of a view, with the names that renames have rewritten since, by their place.</summary>
internal sealed record ViewText(SourceText Source, IReadOnlyDictionary<Span, (string Name, string Sql)> Renamed)
{
    public ViewText(SourceText source)
        : this(source, new Dictionary<Span, (string, string)>())
    {
    }

    public string Spell(Name name) => Renamed.TryGetValue(name.Span, out var renamed) ? renamed.Name : name.Text;

    public string Spell(Span span) => Renamed.Where(name => name.Key.Start >= span.Start && name.Key.End <= span.End)
        .OrderByDescending(name => name.Key.Start)
        .Aggregate(
            Source[span],
            (text, name) => text.Remove(name.Key.Start - span.Start, name.Key.Length).Insert(name.Key.Start - span.Start, name.Value.Sql));

    public ViewText Rename(IEnumerable<Reference> references, string name, bool isQuoted)
    {
        var renamed = Renamed.ToDictionary(old => old.Key, old => old.Value);
        foreach (var reference in references)
        {
            var needsQuotes = isQuoted || Source.Text[reference.Span.Start] is '"' or '`' or '[' or '\'';
            renamed[reference.Span] = (name, needsQuotes ? $"\"{name.Replace("\"", "\"\"")}\"" : name);
        }

        return this with { Renamed = renamed };
    }
}
