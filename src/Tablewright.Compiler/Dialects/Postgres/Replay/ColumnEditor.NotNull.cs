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
        var name = NameOfNotNull(root, constraint);
        Change(
            root,
            constraint.Columns[0],
            only || constraint.NoInherit,
            (relation, column) => WithNotNull(column, constraint, name, isLocal: relation.Id == table));
    }

    /// <summary>Gives a table without children all its NOT NULLs in one change, which for most tables is most of the work.</summary>
    public void SetNotNulls(int tableId, IEnumerable<ConstraintDefinition> constraints)
    {
        var table = Store.Relation(tableId);
        foreach (var constraint in constraints)
        {
            session.Attempt(() => table = table.Replace(
                WithNotNull(table.Require(constraint.Columns[0]), constraint, NameOfNotNull(table, constraint), isLocal: true)));
        }

        session.Put(table);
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

    private static ColumnState WithNotNull(ColumnState column, ConstraintDefinition constraint, string name, bool isLocal)
    {
        var notNull = column.NotNull is { } old
            ? old with
            {
                Name = isLocal && constraint.Name is not null ? name : old.Name,
                IsLocal = old.IsLocal || isLocal,
                IsUnchecked = old.IsUnchecked && constraint.NotValid,
            }
            : new(name) { IsLocal = isLocal, NoInherit = constraint.NoInherit, IsUnchecked = constraint.NotValid };
        return column with { NotNull = notNull };
    }

    private string NameOfNotNull(RelationObject table, ConstraintDefinition constraint)
    {
        bool IsTaken(string name) =>
            table.Columns.Any(column => column.NotNull?.Name == name) || session.HasConstraint(table.SchemaId, name);
        return constraint.Name?.Text ?? Identifiers.Choose(table.Name, [constraint.Columns[0].Text], "not_null", IsTaken);
    }
}
