using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>A place in <see cref="StoredSql"/> whose text may have to change for it to keep its meaning.</summary>
internal abstract record Mention(Span Span);

/// <summary>The name of a relation, type or function.</summary>
internal sealed record ObjectMention(ObjectName Name, int Id) : Mention(Name.Span);

/// <summary>The name of a relation in a string, as in <c>nextval('book_id_seq')</c>.</summary>
internal sealed record RelationLiteral(Span Span, ObjectName Name, int Id) : Mention(Span);

/// <summary>A string that is a label of an enum.</summary>
internal sealed record LabelLiteral(Span Span, int Type, StoredLabel Label) : Mention(Span);

/// <summary>The name of a relation without an alias, before one of its columns or standing for its row.</summary>
internal sealed record QualifierMention(ObjectName Name, int Relation) : Mention(Name.Span);

/// <summary>Something in FROM.</summary>
/// <param name="Span">Where its name and alias stand, which tells it from other uses of its relation.</param>
/// <param name="Name">Its alias, or else its name at the time.</param>
/// <param name="Relation">The relation whose renames its names follow, or 0.</param>
/// <param name="IsAliased">Whether it has an alias.</param>
internal sealed record SourceUse(Span Span, string? Name, int Relation, bool IsAliased);

/// <summary>A column as a query sees it.</summary>
/// <param name="Name">Its name at the time.</param>
/// <param name="Origin">The column of a relation that it is, if need be through subqueries.</param>
/// <param name="Source">Where the query takes it from; null for a column that a join merges.</param>
internal sealed record ColumnUse(string Name, ColumnId? Origin, SourceUse? Source);

internal enum ColumnRole
{
    /// <summary>A name by itself, which a column added since could make ambiguous.</summary>
    Bare,

    /// <summary>A name whose table is certain: it follows a qualifier, or is the target of a write.</summary>
    Qualified,

    /// <summary>A name that a join matches or passes on, so that the query has to go on knowing the column by it.</summary>
    Pinned,
}

internal sealed record ColumnMention(Span Span, ColumnUse Column, ColumnRole Role) : Mention(Span);

/// <summary>A star, which stands for the columns that there were.</summary>
internal sealed record StarMention(Span Span, IReadOnlyList<ColumnUse> Columns) : Mention(Span);

/// <summary>A selected value without an alias, whose column keeps its name.</summary>
/// <param name="Span">Where the value stands.</param>
/// <param name="Name">The name of its column.</param>
/// <param name="Column">The column that it is, if it is one.</param>
internal sealed record SelectedMention(Span Span, string Name, ColumnUse? Column) : Mention(Span);

/// <summary>The word NATURAL, which stands for the columns that both sides had.</summary>
/// <param name="Span">Where the word stands.</param>
/// <param name="Right">Where the right side of the join stands.</param>
/// <param name="Columns">The names that the sides shared.</param>
internal sealed record NaturalMention(Span Span, Span Right, IReadOnlyList<string> Columns) : Mention(Span);

/// <summary>Text that has been replaced for good, as SQLite does in views and triggers on a rename.</summary>
/// <param name="Span">What is replaced.</param>
/// <param name="Name">The name that stands there now.</param>
/// <param name="Sql">That name as SQL.</param>
internal sealed record Replacement(Span Span, string Name, string Sql) : Mention(Span);
