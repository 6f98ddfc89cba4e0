using System.Text;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>
/// SQL that an object keeps, such as a default, a check or the query of a view: the text as it was written, and what each name in it
/// meant then. <see cref="SqlSpeller"/> gives the text that means the same now.
/// </summary>
internal sealed record StoredSql(SourceText Source, Span Span)
{
    public IReadOnlyList<Mention> Mentions { get; init; } = [];

    /// <summary>The objects and columns that cannot be dropped from under it.</summary>
    public IReadOnlyList<Dependency> Uses { get; init; } = [];

    /// <summary>The type that a default which is only a string was read as. It stays when its column gets another.</summary>
    public TypeRef? LiteralType { get; init; }

    /// <summary>The relations that its queries read, as they were.</summary>
    public IReadOnlyList<SeenRelation> Seen { get; init; } = [];

    /// <summary>The tables that it names, where the engine looks them up anew at each use.</summary>
    public IReadOnlyList<string> TableNames { get; init; } = [];

    /// <summary>The columns of relations that it names.</summary>
    public IEnumerable<ColumnId> Columns => Mentions.OfType<ColumnMention>().Select(mention => mention.Column.Origin).OfType<ColumnId>();

    /// <summary>SQL that stands in no file.</summary>
    public static StoredSql Of(string text) => new(new(new("", text)), new(0, text.Length));

    public StoredSql With(params IEnumerable<Mention> mentions) => this with { Mentions = [.. Mentions, .. mentions] };

    /// <summary>A part of the text with the edits that lie in it. Of edits that overlap, the outer is made.</summary>
    public string Edit(Span part, IEnumerable<(Span Span, string Sql)> edits)
    {
        var text = new StringBuilder();
        var position = part.Start;
        var inside = edits.Distinct().Where(edit => part.Contains(edit.Span));
        foreach (var (span, sql) in inside.OrderBy(edit => (edit.Span.Start, edit.Span.Length > 0, -edit.Span.End)))
        {
            if (span.Start >= position)
            {
                text.Append(Source.Text, position, span.Start - position).Append(sql);
                position = span.End;
            }
        }

        return text.Append(Source.Text, position, part.End - position).ToString();
    }

    /// <summary>The same expression over the columns of another table that have the same names.</summary>
    public StoredSql Moved(RelationObject from, RelationObject to)
    {
        Dependency MoveUse(Dependency use) =>
            use.Target == from.Id && use.TargetColumn != 0 ? new(to.Id, to.NumberLike(from, use.TargetColumn)) : use;

        Mention MoveMention(Mention mention) => mention switch
        {
            ColumnMention { Column: { Origin: { } id, Source: { } source } column } named when id.Relation == from.Id => named with
            {
                Column = column with { Origin = new(to.Id, to.NumberLike(from, id.Number)), Source = source with { Relation = to.Id } },
            },
            QualifierMention qualifier when qualifier.Relation == from.Id => qualifier with { Relation = to.Id },
            _ => mention,
        };

        return this with { Uses = [.. Uses.Select(MoveUse)], Mentions = [.. Mentions.Select(MoveMention)] };
    }
}

/// <summary>A relation with the names that it and its columns had when a query was bound.</summary>
internal sealed record SeenRelation(int Id, string Name, IReadOnlyList<string> Columns);
