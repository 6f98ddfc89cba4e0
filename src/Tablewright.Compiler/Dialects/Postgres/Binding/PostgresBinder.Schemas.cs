using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

// Where a program's statement names the schema's objects, so that a tenant's schema can take the place of theirs.
internal sealed partial class PostgresBinder
{
    /// <summary>The statements that start with a list of relations, after any of <see cref="WordsBeforeRelation"/>.</summary>
    private static readonly HashSet<string> VerbsOfRelations = Ascii.Words("truncate lock refresh");

    private static readonly HashSet<string> WordsBeforeRelation = Ascii.Words("table only materialized view concurrently");

    /// <summary>The other statements without a query that can name a relation.</summary>
    private static readonly HashSet<string> VerbsOfObjects = Ascii.Words(
        "create alter drop comment grant revoke copy analyze analyse vacuum cluster reindex explain declare prepare");

    protected override void NoteUnbound()
    {
        var verb = KeyAt(0);
        if (VerbsOfRelations.Contains(verb))
        {
            NoteListedRelations();
        }
        else if (VerbsOfObjects.Contains(verb))
        {
            var named = Enumerable.Range(1, Facts.Tokens.Count - 1).Select(NameAt).NotNull()
                .SelectMany(name => Store.Named<DbObject>(name.Text));
            Facts.FixedSchemas.UnionWith(named.Where(IsInOwnSchema).Select(Store.SchemaNameOf));
        }
    }

    private static bool IsInOwnSchema(DbObject item) => item is { IsDeclared: true, IsTemporary: false, SchemaId: not 0 };

    private void NoteListedRelations()
    {
        var index = 0;
        do
        {
            index++;
            while (WordsBeforeRelation.Contains(KeyAt(index)) && (KeyAt(0) == "refresh" || KeyAt(index) is "table" or "only"))
            {
                index++;
            }

            if (NameAt(index) is not { } first)
            {
                return;
            }

            ObjectName name = KeyAt(index + 1) == "." && NameAt(index + 2) is { } second ? new([first, second]) : new(first);
            if (session.FindRelation(name) is { } relation)
            {
                Mentions.Add(new ObjectMention(name, relation.Id));
            }

            index += (2 * name.Parts.Count) - 1;
            index += KeyAt(index) == "*" ? 1 : 0;
        }
        while (KeyAt(index) == ",");
    }

    private string KeyAt(int index) => index < Facts.Tokens.Count ? Facts.Tokens[index].Key : "";

    private Name? NameAt(int index) => Facts.Tokens.ElementAtOrDefault(index) switch
    {
        { Kind: TokenKind.Word } word => new(word.Key, word.Span),
        { Kind: TokenKind.QuotedName } quoted => new(quoted.Value, quoted.Span),
        _ => null,
    };

    private void NoteQualifiers()
    {
        static Span QualifierOf(ObjectName name) => new(name.Span.Start, name.Last.Span.Start);
        foreach (var mention in Mentions)
        {
            switch (mention)
            {
                case ObjectMention { Name.Span.Length: > 0 } named
                    when Store.Find(named.Id) is { IsDeclared: true, IsTemporary: false } own:
                    Facts.Qualifiers[QualifierOf(named.Name)] = Store.SchemaNameOf(own);
                    break;
                case QualifierMention { Name.Qualifier: not null } table when Store.Find(table.Relation) is { IsDeclared: true } read:
                    Facts.Qualifiers[QualifierOf(table.Name)] = Store.SchemaNameOf(read);
                    break;
                case RelationLiteral { Span.Length: 0 } typed when Store.Find(typed.Id) is { } relation && IsInOwnSchema(relation):
                    // In "regclass 'book'" the string has no place of its own.
                    Facts.FixedSchemas.Add(Store.SchemaNameOf(relation));
                    break;
                case RelationLiteral literal when Store.Find(literal.Id) is { } relation && IsInOwnSchema(relation):
                    Facts.NamesInStrings[literal.Span] = (Store.SchemaNameOf(relation), Identifiers.Quote(relation.Name));
                    break;
            }
        }
    }
}
