using Tablewright.Compiler.Dialects.Postgres.Printing;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

// Enums, domains and composite types.
internal sealed partial class PostgresPlanner
{
    /// <summary>The words that show the use of a new label, each with the number of steps up to its adding.</summary>
    private readonly List<(string Type, string Label, int Steps)> _newLabels = [];

    /// <summary>
    /// A type that no ALTER can change gives up its name. Its columns then have another type than the goal's, and are converted like
    /// any such column. The same goes for the types that are made of it.
    /// </summary>
    private void SetTypesAside()
    {
        while (Now.Items.FirstOrDefault(MustBeReplaced) is { } type)
        {
            Copied.Add(type.Id);

            // A range has a multirange, and both have functions of their own names, which a rename does not reach.
            var types = Now.Store.DependentsOf<TypeObject>(type.Id, other => other.Kind == TypeKind.Multirange).Prepend(type).ToList();
            var functions = types.SelectMany(each => Now.Store.DependentsOf<RoutineObject>(each.Id, routine => routine.Basis.IsAutomatic));
            foreach (var item in Living(types.Concat(functions.Distinct())))
            {
                SetAside(item);
            }
        }
    }

    private bool MustBeReplaced(DbObject item)
    {
        if (!item.IsType || item is RelationObject { Kind: not ObjectKind.Type })
        {
            return false;
        }

        return (item, Goal.Find(Now, item)) switch
        {
            (_, null) => IsNameWanted(item),
            (TypeObject type, TypeObject wanted) => Now.StructureOf(type) != Goal.StructureOf(wanted) || !KeepsLabels(type, wanted)
                || (GainsCheck(wanted) && IsInArrayOrRow(type)),
            (RelationObject type, RelationObject wanted) =>
                type.Columns.Any(field => wanted.Find(field.Name) is { } other && Now.TypeOf(field) != Goal.TypeOf(other)),
            _ => true,
        };
    }

    private static bool KeepsLabels(TypeObject type, TypeObject wanted)
    {
        var labels = type.Labels.Select(label => label.Text).ToList();
        return wanted.Labels.Select(label => label.Text).Where(labels.Contains).SequenceEqual(labels);
    }

    private bool GainsCheck(TypeObject wanted) => (wanted.NotNullName is not null && Now.Find(Goal, wanted)?.NotNullName is null)
        || Goal.Store.DetailsOf<DomainCheckObject>(wanted.Id).Exists(check => Now.ChangesTo(Goal, check).Any());

    /// <summary>The engine cannot test the values of a domain in such a place.</summary>
    private bool IsInArrayOrRow(TypeObject domain) => Now.Store.DependentsOf<RelationObject>(domain.Id, user => !user.IsView)
        .Exists(user => user.Columns.Any(column => column.Type.Id == domain.Id && (column.Type.IsArray || user.Kind == ObjectKind.Type)));

    private void AddLabels()
    {
        foreach (var wanted in Goal.Items.OfType<TypeObject>().Where(type => type.Kind == TypeKind.Enum))
        {
            if (Now.Find(Goal, wanted) is not { } type)
            {
                continue;
            }

            var old = type.Labels.Select(label => label.Text).ToList();
            var labels = wanted.Labels.Select(label => label.Text).ToList();
            foreach (var label in labels.Except(old))
            {
                var next = labels.SkipWhile(other => other != label).FirstOrDefault(old.Contains);
                Alter(type, "ADD VALUE", SqlSpeller.Literal(label), next is null ? null : $"BEFORE {SqlSpeller.Literal(next)}");
                _newLabels.Add((type.Name, label, Steps.Count));
            }
        }
    }

    /// <summary>A new label cannot be used in the transaction that adds it.</summary>
    private void CommitLabels()
    {
        var end = _newLabels.Select(label => label.Steps).DefaultIfEmpty(Steps.Count).Max();
        bool MayUseOne(MigrationStep step) => step.Decision is not null || step.Sql.StartsWith("REFRESH", StringComparison.Ordinal)
            || _newLabels.Exists(added => step.Sql.Contains(added.Type) || step.Sql.Contains(added.Label.Replace("'", "''")));
        if (Steps.Skip(end).Any(MayUseOne) && Steps[end].Transacting == Transacting.Joins)
        {
            Steps[end] = Steps[end] with { Transacting = Transacting.Starts };
        }
    }

    private void AlterFields(RelationObject type, RelationObject wanted)
    {
        foreach (var field in wanted.Columns.Where(field => type.Find(field.Name) is null))
        {
            Alter(type, "ADD ATTRIBUTE", Quote(field.Name), Goal.Writer.TypeOf(field.Type), PostgresWriter.CollationOf(field));
        }

        foreach (var field in type.Columns.Where(field => wanted.Find(field.Name) is null))
        {
            DropColumn(type, field);
        }
    }

    private void AlterDomain(TypeObject domain, TypeObject wanted)
    {
        if (Now.DefaultOf(domain) != Goal.DefaultOf(wanted))
        {
            Alter(domain, wanted.Default is null ? "DROP DEFAULT" : $"SET {Goal.Writer.DefaultOf(wanted.Default, wanted.Base)}");
        }

        if (domain.NotNullName is null != wanted.NotNullName is null)
        {
            Alter(domain, wanted.NotNullName is null ? "DROP" : "SET", "NOT NULL");
        }
    }
}
