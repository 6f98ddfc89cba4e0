using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Replay;

/// <summary>Keeps the statements about objects that are known only by name, for as long as the objects exist.</summary>
internal sealed class OpaqueObjects(Session session)
{
    public void Apply(OpaqueStatement statement)
    {
        var table = statement.Table is null ? null : session.FindRelation(statement.Table);
        foreach (var target in statement.Objects)
        {
            var earlier = session.Store.Named<OpaqueObject>(target.Name.Last.Text)
                .FindAll(item => item.Kind == statement.Kind && (table is null || item.Owner == table.Id));
            if (statement.Verb == Verb.Drop || target.OrReplace)
            {
                earlier.ForEach(session.Remove);
                earlier.Clear();
            }

            // A second CREATE changes nothing, and neither does the ALTER of what the files do not make.
            if (statement.Verb == (earlier.Count == 0 ? Verb.Create : Verb.Alter))
            {
                Keep(statement, statement.NewName ?? target.Name.Last, table, earlier);
            }
        }
    }

    private void Keep(OpaqueStatement statement, Name name, RelationObject? table, List<OpaqueObject> earlier)
    {
        earlier.ForEach(item => session.Put(item with { Name = name.Text }));
        var text = session.Keep(statement.Span);
        if (statement.Preamble is { } preamble)
        {
            text = text.With(new Replacement(preamble, "", $"{statement.Verb.ToString().ToUpperInvariant()} "));
        }

        session.Put(new OpaqueObject(table?.Id ?? earlier.FirstOrDefault()?.Owner ?? 0, statement.Kind)
        {
            Name = name.Text,
            Location = session.Log.Locate(name.Span),
            Definition = table is null ? text : text.With(new ObjectMention(statement.Table!, table.Id)),
        });
    }
}
