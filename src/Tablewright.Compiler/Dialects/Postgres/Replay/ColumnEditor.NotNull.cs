using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

// NOT NULL, which a child may have from its parents, of its own, or both.
internal sealed partial class ColumnEditor
{
    public void SetNotNull(int table, Name column, bool only) =>
        SetNotNull(table, ConstraintDefinition.On(ConstraintKind.NotNull, null, column), only);

    public void SetNotNull(int table, ConstraintDefinition constraint, bool only)
    {
        var root = Store.Relation(table);
        bool IsTaken(string name) => session.HasConstraint(root.SchemaId, name);
        var name = constraint.Name?.Text ?? Identifiers.Choose(root.Name, [constraint.Columns[0].Text], "not_null", IsTaken);
        var notNull = new NotNull(name) { NoInherit = constraint.NoInherit, IsUnchecked = constraint.NotValid };
        Change(root, constraint.Columns[0], only || constraint.NoInherit, (relation, column) => column with
        {
            NotNull = column.NotNull is not { } old ? notNull with { IsLocal = relation.Id == table } : old with
            {
                Name = relation.Id == table && constraint.Name is not null ? name : old.Name,
                IsLocal = old.IsLocal || relation.Id == table,
                IsUnchecked = old.IsUnchecked && constraint.NotValid,
            },
        });
    }

    /// <summary>A child keeps a NOT NULL that it declares itself or has from another parent.</summary>
    public void DropNotNull(RelationObject table, Name name, bool only)
    {
        Limits.EnsureStack(name.Span);
        var column = table.Require(name);
        if (Store.PrimaryKeyOf(table.Id)?.Columns.Contains(column.Number) == true)
        {
            throw SchemaException.Rejected($"Column '{name}' is in the primary key, so it cannot be null.", name.Span);
        }

        session.Put(table.Replace(column with { NotNull = null }));
        if (only)
        {
            DisownNotNull(table, name);
        }

        foreach (var (child, _) in InChildren(table, name).Where(found => found.Column.NotNull is { IsLocal: false }))
        {
            if (InheritedColumns(child, name.Text).All(inherited => inherited.NotNull is null))
            {
                DropNotNull(child, name, only: false);
            }
        }
    }

    /// <summary>Makes the NOT NULL that children have from the table their own.</summary>
    public void DisownNotNull(RelationObject table, Name name)
    {
        foreach (var (child, own) in InChildren(table, name).Where(found => found.Column.NotNull is not null))
        {
            session.Put(child.Replace(own with { NotNull = own.NotNull! with { IsLocal = true } }));
        }
    }
}
