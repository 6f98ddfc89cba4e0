using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Printing;

// Constraints and indexes.
internal sealed partial class PostgresWriter
{
    /// <summary>
    /// A partitioned table takes over the like constraints that its partitions have already. So those that are parts of this one
    /// come before it, and so do those above it, unless it is a part of one.
    /// </summary>
    private IEnumerable<int> PrecedentsOf(ConstraintObject constraint)
    {
        List<DbObject> before = [.. Store.DependentsOf<ConstraintObject>(constraint.Id, part => part.Parent == constraint.Id)];
        var table = Store.Relation(constraint.Table);
        before.AddRange(table.IsPartitioned ? Store.FamilyOf(table) : Store.ChildrenOf(table.Id));
        while (constraint.Parent == 0 && table.IsPartition)
        {
            table = Store.Relation(table.Parents[0]);
            before.AddRange(Store.ConstraintsOf(table.Id).Where(above => above.HasIndex == constraint.HasIndex));
        }

        return before.Select(item => item.Id);
    }

    /// <summary>A constraint as it stands in its table, or after ADD.</summary>
    public string ConstraintOf(ConstraintObject constraint) =>
        Words([NameClauseOf(constraint), BodyOf(constraint), .. constraint.Options.Clauses("deferrable", "enforced", "inherit", "valid")]);

    private void WriteConstraint(ConstraintObject constraint)
    {
        var table = Store.Relation(constraint.Table);
        var options = constraint.Options;
        if (constraint.IsIndexOnly)
        {
            Add(
                Words("CREATE", constraint.IsUnique ? "UNIQUE" : null, "INDEX", Quote(constraint.Name), "ON", NameOf(table)),
                Words(options.Clause("using"), PartsOf(constraint), IncludeClauseOf(constraint), options.Clause("nulls")),
                Words(ListClause("WITH", options.Parameters()), options.Clause("tablespace"), WhereClauseOf(constraint)));
        }
        else
        {
            // A primary key would make the columns of a table's children NOT NULL too.
            var only = constraint.Kind == ConstraintKind.PrimaryKey && !table.IsPartitioned ? "ONLY" : null;
            Add("ALTER TABLE", only, NameOf(table), "ADD", ConstraintOf(constraint));
        }

        foreach (var mark in options.Clauses("cluster", "replica identity"))
        {
            _closing.Add(Words("ALTER TABLE", NameOf(table), mark, Quote(constraint.Name)));
        }
    }

    private string? IncludeClauseOf(ConstraintObject index) =>
        index.OtherColumns.Count == 0 ? null : $"INCLUDE {ColumnList(index.Table, index.OtherColumns)}";

    private string BodyOf(ConstraintObject constraint)
    {
        var options = constraint.Options;
        return constraint switch
        {
            { Kind: ConstraintKind.Check } => $"CHECK ({Spell(constraint.Condition!)})",
            { Target: BoundTarget target } => ForeignKeyOf(constraint, target),
            _ => Words(
                Words(KeywordsOf(constraint.Kind), options.Clause("nulls"), options.Clause("using")),
                Words(PartsOf(constraint), IncludeClauseOf(constraint), ListClause("WITH", options.Parameters())),
                options.Clause("tablespace") is { } tablespace ? $"USING INDEX {tablespace}" : null,
                constraint.Condition is null ? null : $"WHERE ({Spell(constraint.Condition)})"),
        };
    }

    private string ForeignKeyOf(ConstraintObject key, BoundTarget target)
    {
        string ColumnsOf(int table, IEnumerable<int> numbers) =>
            Parenthesized(numbers.Select((number, i) => Words(key.Parts[i].Suffix, Quote(Store.Relation(table).Find(number)!.Name))));

        return Words(
            $"FOREIGN KEY {ColumnsOf(key.Table, key.Columns)} REFERENCES {NameOf(target.Table)} {ColumnsOf(target.Table, target.Columns)}",
            key.Options.Clause("match"),
            key.Options.Clause("on update"),
            key.Options.Clause("on delete"),
            key.OtherColumns.Count == 0 ? null : ColumnList(key.Table, key.OtherColumns));
    }
}
