using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

// Renames: those that the goal declares, and those of keys and sequences, whose default names follow their tables'.
internal sealed partial class PostgresPlanner
{
    protected override void Rename()
    {
        base.Rename();
        foreach (var wanted in Goal.Items.OfType<TypeObject>())
        {
            RenameLabels(wanted);
        }

        foreach (var (table, wanted) in KeptTables())
        {
            RenameSequences(table, wanted);
            RenameConstraints(table, wanted);
        }
    }

    protected override IEnumerable<string> Renaming(DbObject item, DbObject wanted)
    {
        if (item is SchemaObject)
        {
            yield return $"ALTER SCHEMA {Quote(item.Name)} RENAME TO {Quote(wanted.Name)}";
            yield break;
        }

        if (item.Name != wanted.Name)
        {
            yield return Renaming(item, wanted.Name);
        }

        // A sequence that a column owns moves with its table.
        var schema = Goal.Store.SchemaNameOf(wanted);
        if (schema != Now.Store.SchemaNameOf(item) && item is not RelationObject { Owner: not null })
        {
            if (Now.Store.Named<SchemaObject>(schema).Count == 0)
            {
                yield return $"CREATE SCHEMA {Quote(schema)}";
            }

            yield return $"ALTER {KindOf(item)} {NameOf(item with { Name = wanted.Name })} SET SCHEMA {Quote(schema)}";
        }
    }

    /// <summary>An inherited column gets its new name with its parent's.</summary>
    protected override void RenameColumn(RelationObject table, ColumnState column, string name)
    {
        var isField = table.Kind == ObjectKind.Type;
        var reach = isField && Now.Store.ChildrenOf(table.Id).Count > 0 ? "CASCADE" : null;
        var change = Words("RENAME", isField ? "ATTRIBUTE" : "COLUMN", Quote(column.Name), "TO", Quote(name), reach);
        TryWrite([$"ALTER {KindOf(table)} {NameOf(table)} {change}"]);
    }

    private string Renaming(DbObject item, string name) => item switch
    {
        ConstraintObject { IsIndexOnly: false } constraint =>
            $"ALTER TABLE {Now.Writer.NameOf(constraint.Table)} RENAME CONSTRAINT {Quote(item.Name)} TO {Quote(name)}",
        RoutineObject => $"ALTER {Now.Writer.ReferenceTo(item)} RENAME TO {Quote(name)}",
        _ => $"ALTER {KindOf(item)} {NameOf(item)} RENAME TO {Quote(name)}",
    };

    /// <summary>Frees the name of an object whose contents are still needed. The goal then lacks it, so it is dropped in the end.</summary>
    private void SetAside(DbObject item) =>
        Write(Renaming(item, SpareName(suffix => Identifiers.Choose(item.Name, [], suffix, _ => false), "old")));

    private void RenameLabels(TypeObject wanted)
    {
        foreach (var label in wanted.Labels.Where(label => label.FormerNames.Count > 0))
        {
            var type = Now.Find(Goal, wanted);
            bool Has(string text) => type?.Labels.Any(old => old.Text == text) == true;
            if (type is not null && !Has(label.Text) && label.FormerNames.LastOrDefault(former => Has(former.Name)) is { Name: var old })
            {
                Alter(type, "RENAME VALUE", SqlSpeller.Literal(old), "TO", SqlSpeller.Literal(label.Text));
            }
        }
    }

    /// <summary>The sequence of a column is the same one under any name, and has to go on counting.</summary>
    private void RenameSequences(RelationObject table, RelationObject wanted)
    {
        foreach (var column in wanted.Columns)
        {
            if (SequenceOf(Goal, wanted, column) is { } sequence && Now.Find(Goal, sequence) is null
                && table.Find(column.Name) is { } old && SequenceOf(Now, table, old) is { } counter && Goal.Find(Now, counter) is null)
            {
                TryWrite([Renaming(counter, sequence.Name)]);
            }
        }
    }

    private void RenameConstraints(RelationObject table, RelationObject wanted)
    {
        foreach (var constraint in Goal.Store.ConstraintsOf(wanted.Id).Where(key => Goal.Counts(key) && Now.Find(Goal, key) is null))
        {
            var twin = Now.Store.ConstraintsOf(table.Id).Find(old => old.IsIndexOnly == constraint.IsIndexOnly && Now.Counts(old)
                && Goal.Find(Now, old) is null && Now.FormOf(old) == Goal.FormOf(constraint));
            if (twin is not null && Now.Store.ChildrenOf(table.Id).Count == 0)
            {
                TryWrite([Renaming(twin, constraint.Name)]);
            }
        }
    }
}
