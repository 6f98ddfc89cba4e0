using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Replay;

/// <summary>Gives what a hint stands beside its former name, as a statement that renamed it would.</summary>
internal sealed class RenameHints(Session session)
{
    public void Apply(RenameHint hint)
    {
        var tokens = hint.Line.Where(token => token.Kind is TokenKind.Word or TokenKind.QuotedName or TokenKind.String);
        tokens = hint.IsLabel ? tokens.Where(token => token.Kind == TokenKind.String) : tokens;
        if (hint.Former.Length == 0 || !(hint.MeansFirst && !hint.IsLabel ? tokens : tokens.Reverse()).Any(token => TryName(token, hint)))
        {
            var message = "This hint renames nothing. Write the old name in it, and put it on or before the line of a table, column, "
                + "type, label or schema.";
            session.Log.Report(SchemaRules.IdleHint, message, hint.Span);
        }
    }

    /// <summary>Notes the former name, if the token is where something is declared.</summary>
    private bool TryName(Token token, RenameHint hint)
    {
        var place = session.Log.Locate(token.Span);
        var declared = session.Store.All.Where(item => item is RelationObject or TypeObject or SchemaObject)
            .Where(item => item.Location.Path == place.Path && item.Location.Offset <= place.Offset)
            .Where(item => item is not (RelationObject { Owner: not null } or TypeObject { Kind: TypeKind.Multirange }))
            .OrderBy(item => item.Location.Offset).LastOrDefault();

        // An engine that folds the case of names has stored the old one folded too.
        var former = session.FoldsNames && !hint.IsQuoted && token.Kind != TokenKind.String ? Ascii.ToLower(hint.Former) : hint.Former;
        EquatableArray<FormerName> With(EquatableArray<FormerName> names) => session.Log.AddFormerName(names, former);

        var renamed = declared switch
        {
            _ when declared?.Location == place => declared with { FormerNames = With(declared.FormerNames) },
            RelationObject table when table.Columns.FirstOrDefault(column => column.Location == place) is { } column =>
                table.Replace(column with { FormerNames = With(column.FormerNames) }),
            TypeObject { Labels: var labels } type when token.Kind == TokenKind.String
                && labels.IndexWhere(label => label.Text == token.Value) is >= 0 and var index =>
                type with { Labels = labels.With(index, labels[index] with { FormerNames = With(labels[index].FormerNames) }) },
            _ => null,
        };
        return renamed is not null && session.Put(renamed) is not null;
    }
}
