using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Replay;

/// <summary>A connection to the database being built. It holds the present store, and is all that changes during a replay.</summary>
internal abstract class Session(ReplayLog log, ObjectStore store)
{
    public ReplayLog Log { get; } = log;

    /// <summary>The objects as they are now. Setting an earlier store rolls back.</summary>
    public ObjectStore Store { get; set; } = store;

    /// <summary>What the next file starts with.</summary>
    public virtual SessionSettings? LastingSettings => null;

    /// <summary>Whether a name without quotes is stored in lower case.</summary>
    public virtual bool FoldsNames => false;

    public abstract RelationObject? FindRelation(ObjectName name);

    /// <summary>Stores a new object, giving it an id, or a new version of one.</summary>
    public T Put<T>(T item)
        where T : DbObject
    {
        if (item.Id == 0)
        {
            item = (T)((DbObject)item with { Id = Store.NextId });
        }

        Store = Store.With(item);
        return item;
    }

    public void Remove(DbObject item) => Store = Store.Without(item.Id);

    /// <summary>Stores an object under a new name, and notes its old one.</summary>
    public T Rename<T>(T item, string name)
        where T : DbObject => Put((T)((DbObject)item with { Name = name, FormerNames = Log.AddFormerName(item.FormerNames, item.Name) }));

    /// <summary>A part of the text being replayed, in which no name follows a rename.</summary>
    public StoredSql Keep(Span span) => new(Log.Source, span);

    /// <summary>Runs a step whose failure need not abandon the statement around it.</summary>
    public void Attempt(Action step)
    {
        var before = Store;
        try
        {
            step();
        }
        catch (SchemaException error) when (!(Log.FailsFast && error.Rule.IsError))
        {
            Store = before;
            Log.Report(error);
        }
    }

    /// <summary>Runs a step that is never the cause of a diagnostic: if it has a fault, it is taken back without a word.</summary>
    public void TryQuietly(Action step)
    {
        var (store, findings) = (Store, Log.Findings);
        try
        {
            step();
            if (ReferenceEquals(Log.Diagnostics.Contents, findings.Diagnostics))
            {
                return;
            }
        }
        catch (SchemaException)
        {
            // The engine will say what is wrong with it, if anything is.
        }

        (Store, Log.Findings) = (store, findings);
    }
}
