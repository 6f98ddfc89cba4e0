using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>Writes stored SQL so that it still means what it meant. What need not change stays as it was written.</summary>
/// <param name="store">The objects as they are now.</param>
/// <param name="quote">Writes a name as SQL.</param>
/// <param name="hasSchemas">Whether the name of an object may have its schema before it.</param>
internal sealed class SqlSpeller(ObjectStore store, Func<string, string> quote, bool hasSchemas = false)
{
    /// <summary>The one schema that the reader of the SQL searches. Without it, names stay as qualified as they were.</summary>
    public string? SearchedSchema { get; init; }

    /// <summary>Whether to write out all that the binder has found: the table of each column, stars, and the names of results.</summary>
    public bool IsExplicit { get; init; }

    public static string Literal(string text) => $"'{text.Replace("'", "''")}'";

    public string Spell(StoredSql sql)
    {
        if (sql.Mentions.Count == 0)
        {
            return sql.Source[sql.Span];
        }

        var columns = new ColumnSpeller(store, quote, sql, IsExplicit);
        List<(Span Span, string Sql)> edits = [.. columns.Edits()];
        foreach (var mention in sql.Mentions)
        {
            if (Respell(mention) is { } text)
            {
                edits.Add((mention.Span, text));
            }
        }

        // A column that took its name from a changed value has to be given that name.
        var aliases = sql.Mentions.OfType<SelectedMention>()
            .Where(item => item.Column is null
                ? IsExplicit || edits.Exists(edit => item.Span.Contains(edit.Span))
                : columns.IsRenamed(item.Column))
            .Select(item => (item.Span.After, $" AS {quote(item.Name)}"));
        return sql.Edit(sql.Span, [.. edits, .. aliases]);
    }

    private string? Respell(Mention mention) => mention switch
    {
        Replacement replacement => replacement.Sql,
        ObjectMention named => NewNameOf(named.Name, named.Id, mustBeFound: true),
        QualifierMention qualifier => NewNameOf(qualifier.Name, qualifier.Relation, mustBeFound: false),
        RelationLiteral literal => NewNameOf(literal.Name, literal.Id, mustBeFound: true) is { } name ? Literal(name) : null,
        LabelLiteral literal => NewTextOf(literal),
        _ => null,
    };

    private string? NewTextOf(LabelLiteral literal)
    {
        var label = (store.Find(literal.Type) as TypeObject)?.Labels.FirstOrDefault(label => label.Number == literal.Label.Number);
        return label is null || label.Text == literal.Label.Text ? null : Literal(label.Text);
    }

    /// <summary>The name of an object, or null if the written one will do.</summary>
    private string? NewNameOf(ObjectName written, int id, bool mustBeFound)
    {
        if (store.Find(id) is not { } item)
        {
            return null;
        }

        var schema = store.SchemaNameOf(item);
        var isOutOfReach = mustBeFound && SearchedSchema is not null && schema != SearchedSchema;
        var needsSchema = hasSchemas && (written.Qualifier is not null || isOutOfReach);
        if (item.Name == written.Last.Text && (!needsSchema || schema == written.Qualifier?.Text))
        {
            return null;
        }

        return needsSchema ? $"{quote(schema)}.{quote(item.Name)}" : quote(item.Name);
    }
}
