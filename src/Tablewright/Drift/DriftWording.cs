using Tablewright.Compiler.Description;
using Tablewright.Compiler.Diff;
using Tablewright.Migrations;

namespace Tablewright.Drift;

/// <summary>Says what each change from a live database to the compiled schema means to the program. What is added is so missing.</summary>
internal sealed class DriftWording(SchemaEngine engine)
{
    /// <summary>What an insert can tell of how a column is filled.</summary>
    private enum Fill
    {
        None,
        Default,
        Generated,
    }

    public IEnumerable<SchemaDifference> Of(SchemaChange change) => change switch
    {
        RelationAdded(var relation) => [new($"{relation.Name}", $"the {FormOf(relation)} is missing", IsBreaking: true)],
        RelationRemoved(var relation) => [new($"{relation.Name}", $"the database has this {FormOf(relation)} too", IsBreaking: false)],
        FormChanged((var live, var declared)) when live.IsTable != declared.IsTable =>
            [new($"{declared.Name}", $"it is a {FormOf(live)}, not a {FormOf(declared)}", IsBreaking: declared.IsTable)],
        ColumnAdded(var relation, var column) => [new($"{relation.After.Name}.{column.Name}", "the column is missing", IsBreaking: true)],
        ColumnRemoved(var relation, var column) => [OfExtraColumn(relation, column)],
        ColumnChanged column => OfColumn(column),
        KeyAdded((var live, var declared), var key) =>
            [new($"{declared.Name}", $"the {TitleOf(key, live)} is missing", IsBreaking: key.Kind != KeyKind.Foreign)],
        KeyRemoved((var live, var declared), var key) =>
            [new($"{live.Name}", $"the database has the {TitleOf(key, declared)} too", IsBreaking: false)],
        EnumAdded(var type) => type.Labels.Select(label => MissingLabel(type, label)),
        EnumRemoved(var type) => type.Labels.Select(label =>
            new SchemaDifference($"{type.Name}", $"the database has this enum too, with the label '{label}'", IsBreaking: false)),
        EnumChanged type => OfEnum(type),
        _ => [],
    };

    private static string FormOf(RelationDescription relation) => relation.IsTable ? "table" : "view";

    private static Fill FillOf(ColumnDescription column) => column.IsReadOnly ? Fill.Generated
        : column.Filling == Filling.Identity || column.Default is not null ? Fill.Default
        : Fill.None;

    /// <summary>Of a foreign key's target it gives more than the name only where the other side's would read the same.</summary>
    private static string TitleOf(KeyDescription key, RelationDescription other)
    {
        if (key.Target is null)
        {
            return key.Title;
        }

        return other.Keys.Any(similar => similar.Title == key.Title && similar.Target?.Name == key.Target.Name)
            ? $"{key.Title} to {key.Target} ({string.Join(", ", key.TargetColumns)})"
            : $"{key.Title} to {key.Target.Name}";
    }

    private static SchemaDifference OfExtraColumn(RelationPair relation, ColumnDescription column)
    {
        var isRequired = relation.AreTables && column.IsRequired;
        var description = "the database has this column too" + (isRequired ? ", and inserts must give it a value" : "");
        return new($"{relation.Before.Name}.{column.Name}", description, isRequired);
    }

    private static SchemaDifference MissingLabel(EnumDescription type, string label) =>
        new($"{type.Name}", $"the label '{label}' is missing", IsBreaking: true);

    private static IEnumerable<SchemaDifference> OfEnum(EnumChanged change)
    {
        var subject = $"{change.After.Name}";
        foreach (var label in change.AddedLabels)
        {
            yield return MissingLabel(change.After, label);
        }

        foreach (var label in change.RemovedLabels)
        {
            yield return new(subject, $"the database has the label '{label}' too, which cannot be read", IsBreaking: true);
        }

        if (change.IsReordered)
        {
            yield return new(subject, $"its labels sort as {string.Join(", ", change.Before.Labels)}", IsBreaking: false);
        }
    }

    private IEnumerable<SchemaDifference> OfColumn(ColumnChanged change)
    {
        var (relation, live, declared, aspects) = change;
        var subject = $"{relation.After.Name}.{declared.Name}";
        var isSameDomain = live.BaseType is not "" && engine.IsSameType(live.Type, declared.Type, relation.AreTables);
        if (aspects.HasFlag(ColumnAspects.Type) && isSameDomain)
        {
            var isBreaking = !engine.CanStandIn(live.BaseType, declared.BaseType);
            yield return new(subject, $"its domain {live.Type} is of {live.BaseType}, not {declared.BaseType}", isBreaking);
        }
        else if (aspects.HasFlag(ColumnAspects.Type))
        {
            yield return new(subject, $"its type is {live.Type}, not {declared.Type}", !engine.CanStandIn(live.Type, declared.Type));
        }

        if (aspects.HasFlag(ColumnAspects.Nullability))
        {
            var description = live.IsNullable ? "it allows NULL, which cannot be read" : "it is NOT NULL, so writing null fails";
            yield return new(subject, description, IsBreaking: true);
        }

        if (aspects.HasFlag(ColumnAspects.DefaultValue))
        {
            yield return new(subject, $"its default is {live.Default}, not {declared.Default}", IsBreaking: false);
        }

        if ((aspects & (ColumnAspects.Filling | ColumnAspects.HasDefault)) != 0 && FillOf(live) != FillOf(declared))
        {
            yield return (FillOf(live), FillOf(declared)) switch
            {
                (Fill.Generated, _) => new(subject, "it is generated, so writing it fails", IsBreaking: true),
                (Fill.Default, Fill.None) => new(subject, "it has a default", IsBreaking: false),
                (_, Fill.Generated) => new(subject, "it is not generated", IsBreaking: true),
                _ => new(subject, "it has no default", IsBreaking: true),
            };
        }
    }
}
