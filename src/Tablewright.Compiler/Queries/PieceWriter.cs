using System.Text;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Queries;

/// <summary>Cuts the text of a statement into the pieces to send.</summary>
internal sealed class PieceWriter(StatementFacts facts)
{
    private readonly List<SqlPiece> _pieces = [];
    private readonly StringBuilder _text = new();

    /// <summary>Of several things at one place, the order in which they come.</summary>
    private enum Turn
    {
        Cast,
        Closing,
        Opening,
        Name,
        Value,
    }

    /// <param name="statement">The statement.</param>
    /// <param name="columns">Where each column of its result is selected.</param>
    /// <param name="forms">How each parameter stands in it.</param>
    public EquatableArray<SqlPiece> Write(Statement statement, IReadOnlyList<Span> columns, IReadOnlyList<ListForm> forms)
    {
        var position = statement.Span.Start;
        var changes = Parameters(forms).Concat(Names()).Concat(Items(statement, columns));
        foreach (var (at, _, pieces) in changes.OrderBy(change => (change.At.Start, change.Turn)))
        {
            if (at.Start < position)
            {
                continue;
            }

            // In "SELECT*FROM t" or "LIMIT?" only a sign keeps the words apart.
            _text.Append(facts.Source[new(position, at.Start)]).Append(at.Length > 0 && IsLetterAt(at.Start - 1) ? " " : "");
            Array.ForEach(pieces, Add);
            _text.Append(at.Length > 0 && facts.Source.Text[at.End - 1] is '*' or ')' or '?' && IsLetterAt(at.End) ? " " : "");
            position = at.End;
        }

        _text.Append(facts.Source[new(position, statement.Span.End)]);
        Flush();
        _pieces.AddRange(facts.FixedSchemas.Select(schema => new SqlPiece(schema) { Mark = PieceMark.FixedSchema }));
        return _pieces.ToEquatableArray();
    }

    private static SqlPiece Marked(PieceMark mark, int column = -1) => new("") { Mark = mark, Column = column };

    private static SqlPiece[] SchemaPieces(string? schema) => schema is null ? [] : [new(schema) { Mark = PieceMark.Schema }];

    private static SqlPiece[] StringPieces(string schema, string name) =>
        [new("E'"), new(schema) { Mark = PieceMark.SchemaInString }, new(name.Replace(@"\", @"\\").Replace("'", "''") + "'")];

    /// <summary>The lists of values that give the result: one, or that of each side of a UNION. VALUES gives an empty one.</summary>
    private static IEnumerable<IReadOnlyList<SelectItem>> ItemListsOf(QueryBody? body) => body switch
    {
        Select select => [select.Items],
        Write write => [write.Returning],
        Query inner => ItemListsOf(inner.Body),
        SetOperation set => set.Rest.Select(step => step.Query).Prepend(set.First).SelectMany(ItemListsOf),
        _ => [[]],
    };

    private static bool IsStar(SelectItem item) => item.Value is Star or FieldAccess { Field: null };

    private IEnumerable<Change> Parameters(IReadOnlyList<ListForm> forms) => facts.Parameters
        .SelectMany((parameter, i) => parameter.Places.SelectMany(place => ParameterAt(place, new("", i, forms[i]))))
        .Concat(facts.Casts.Select(cast =>
            new Change(cast.Key.After, Turn.Cast, [new("::"), .. SchemaPieces(cast.Value.Schema), new(cast.Value.Type)])));

    private Change[] ParameterAt(Span place, SqlPiece piece)
    {
        if (piece.Form != ListForm.In)
        {
            return [new(place, Turn.Value, [piece])];
        }

        var list = facts.Lists[place];
        piece = piece with { IsNegated = list.IsNegated };
        return list.EnclosedFrom is { } start
            ? [new(new(start, start), Turn.Opening, [new("(")]), new(list.Span, Turn.Value, [piece, new(")")])]
            : [new(list.Span, Turn.Value, [piece])];
    }

    private IEnumerable<Change> Names() => facts.Qualifiers.Select(name => new Change(name.Key, Turn.Name, SchemaPieces(name.Value)))
        .Concat(facts.NamesInStrings.Select(name => new Change(name.Key, Turn.Name, StringPieces(name.Value.Schema, name.Value.Name))));

    private List<Change> Items(Statement statement, IReadOnlyList<Span> columns)
    {
        var body = (statement as DataStatement)?.Query.Body;
        var lists = ItemListsOf(body).ToList();
        var marked = lists.Count == 1 || lists.TrueForAll(items => items.Count > 0 && items.All(item => WidthOf(item) > 0)) ? lists : [];
        Dictionary<Span, int> indexes = [];
        List<Change> changes = body is null ? [] : [new(new(body.Span.Start, body.Span.Start), Turn.Closing, [Marked(PieceMark.Body)])];
        foreach (var items in marked)
        {
            var next = 0;
            foreach (var item in items)
            {
                var at = item.Value.Span;
                var index = indexes[at] = lists.Count == 1 ? columns.IndexWhere(column => column == at) : next;
                next += WidthOf(item);
                if (index >= 0 && !IsStar(item))
                {
                    changes.Add(new(new(at.Start, at.Start), Turn.Opening, [Marked(PieceMark.ItemStart, index)]));
                    changes.Add(new(at.After, Turn.Closing, [Marked(PieceMark.ItemEnd, index)]));
                }
            }

            if (items is [.., var last] && columns.Count > 0 && !IsTableCommand(last.Value.Span))
            {
                changes.Add(new((last.Alias?.Span ?? last.Value.Span).After, Turn.Closing, [Marked(PieceMark.ItemsEnd)]));
            }
        }

        foreach (var star in facts.Stars)
        {
            var first = indexes.TryGetValue(star.Key, out var index) ? index : -1;
            changes.Add(new(star.Key, Turn.Opening, [.. StarPieces(star.Key, star.Value, first)]));
        }

        return changes;
    }

    /// <summary>How many columns an item gives, or 0 for a star that is not spelled out.</summary>
    private int WidthOf(SelectItem item) => !IsStar(item) ? 1
        : facts.Stars.Find(item.Value.Span) is { } spelled and not [[.., '*']] ? spelled.Count
        : 0;

    /// <summary><c>TABLE t</c> is short for <c>SELECT * FROM t</c>, and its first word stands for the star.</summary>
    private bool IsTableCommand(Span star) => Ascii.IgnoreCase.Equals(facts.Source[star], "table");

    /// <param name="star">Where the star stands.</param>
    /// <param name="spelled">The SQL of its columns.</param>
    /// <param name="first">The index of the first of them in the result, or -1 if the star is an inner one.</param>
    private IEnumerable<SqlPiece> StarPieces(Span star, IReadOnlyList<string> spelled, int first)
    {
        var isMarked = first >= 0 && spelled is not [[.., '*']];
        var list = spelled.SelectMany<string, SqlPiece>((column, i) => isMarked
            ? [new(i == 0 ? "" : ", "), Marked(PieceMark.ItemStart, first + i), new(column), Marked(PieceMark.ItemEnd, first + i)]
            : [new(i == 0 ? column : $", {column}")]);
        SqlPiece[] end = isMarked ? [Marked(PieceMark.ItemsEnd)] : [];
        return IsTableCommand(star) ? [new("SELECT "), .. list, .. end, new(" FROM")] : list;
    }

    private void Add(SqlPiece piece)
    {
        if (piece is { Parameter: < 0, Mark: PieceMark.None })
        {
            _text.Append(piece.Text);
            return;
        }

        Flush();
        _pieces.Add(piece);
    }

    private void Flush()
    {
        if (_text.Length > 0)
        {
            _pieces.Add(new(_text.ToString()));
            _text.Clear();
        }
    }

    private bool IsLetterAt(int index) => index >= 0 && index < facts.Source.Text.Length && char.IsLetterOrDigit(facts.Source.Text[index]);

    private sealed record Change(Span At, Turn Turn, SqlPiece[] Pieces);
}
