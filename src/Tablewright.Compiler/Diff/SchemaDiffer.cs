using Tablewright.Compiler.Description;

namespace Tablewright.Compiler.Diff;

/// <summary>
/// Finds what differs between two schemas. Drift and the warning about migrations only put its changes into words. The runtime is built
/// from this folder too, so it can use nothing of the compiler but the descriptions.
/// </summary>
internal sealed class SchemaDiffer
{
    private readonly Spellings _spellings;
    private readonly List<SchemaChange> _changes = [];

    private SchemaDiffer(Spellings spellings) => _spellings = spellings;

    /// <summary>The changes, in the order of the schema after, and then what it no longer has. Neither order of columns counts.</summary>
    public static List<SchemaChange> Compare(SchemaDescription before, SchemaDescription after, Spellings spellings)
    {
        var differ = new SchemaDiffer(spellings);
        differ.CompareSchemas(before, after);
        return differ._changes;
    }

    private void CompareSchemas(SchemaDescription before, SchemaDescription after)
    {
        var relations = Match(
            before.Relations, after.Relations, item => item.Name, _spellings, item => new RelationAdded(item), CompareRelation);
        var enums = Match(before.Enums, after.Enums, type => type.Name, _spellings, type => new EnumAdded(type), CompareEnum);
        var composites = Match(
            before.Composites, after.Composites, type => type.Name, _spellings, type => new CompositeAdded(type), CompareComposite);
        _changes.AddRange(relations.Select(relation => new RelationRemoved(relation)));
        _changes.AddRange(enums.Select(type => new EnumRemoved(type)));
        _changes.AddRange(composites.Select(type => new CompositeRemoved(type)));
    }

    /// <summary>Compares the items of one name, notes those that are new, and returns those that are gone.</summary>
    private List<T> Match<T, TName>(
        IReadOnlyList<T> before,
        IReadOnlyList<T> after,
        Func<T, TName> nameOf,
        IEqualityComparer<TName> names,
        Func<T, SchemaChange> added,
        Action<T, T> compare)
        where T : class
    {
        var earlier = before.ToLookup(nameOf, names);
        var later = new HashSet<TName>(names);
        foreach (var item in after)
        {
            var name = nameOf(item);
            later.Add(name);

            // A server that is taken to ignore letter case may have two tables that differ in nothing else.
            if ((earlier[name].FirstOrDefault(other => Equals(nameOf(other), name)) ?? earlier[name].FirstOrDefault()) is { } counterpart)
            {
                compare(counterpart, item);
            }
            else
            {
                _changes.Add(added(item));
            }
        }

        return [.. before.Where(item => !later.Contains(nameOf(item)))];
    }

    private void CompareRelation(RelationDescription before, RelationDescription after)
    {
        var pair = new RelationPair(before, after);
        if (before.Form != after.Form)
        {
            _changes.Add(new FormChanged(pair));
        }

        var removed = Match(
            before.Columns,
            after.Columns,
            column => column.Name,
            _spellings.ColumnNames,
            column => new ColumnAdded(pair, column),
            (earlier, later) => CompareColumn(pair, earlier, later));
        _changes.AddRange(KeysOnlyIn(after, before).Select(key => new KeyAdded(pair, key)));
        _changes.AddRange(removed.Select(column => new ColumnRemoved(pair, column)));
        _changes.AddRange(KeysOnlyIn(before, after).Select(key => new KeyRemoved(pair, key)));
    }

    private void CompareColumn(RelationPair relation, ColumnDescription before, ColumnDescription after)
    {
        static ColumnAspects If(bool differs, ColumnAspects aspect) => differs ? aspect : ColumnAspects.None;

        var aspects = If(!_spellings.IsSameType(before, after, relation.AreTables), ColumnAspects.Type);
        if (relation.AreTables)
        {
            aspects |= If(before.IsNullable != after.IsNullable, ColumnAspects.Nullability);
            aspects |= If(before.Filling != after.Filling, ColumnAspects.Filling);
            aspects |= before.Default is not null && after.Default is not null
                ? If(!_spellings.IsSameDefault(before, after), ColumnAspects.DefaultValue)
                : If(before.Default != after.Default, ColumnAspects.HasDefault);
        }

        if (aspects != ColumnAspects.None)
        {
            _changes.Add(new ColumnChanged(relation, before, after, aspects));
        }
    }

    /// <summary>A key that a table has twice counts once.</summary>
    private List<KeyDescription> KeysOnlyIn(RelationDescription table, RelationDescription other)
    {
        List<KeyDescription> keys = [];
        foreach (var key in table.Keys)
        {
            if (!other.Keys.Concat(keys).Any(known => IsSameKey(key, known)))
            {
                keys.Add(key);
            }
        }

        return keys;
    }

    private bool IsSameKey(KeyDescription one, KeyDescription other)
    {
        if (one.Kind != other.Kind || !one.Columns.SequenceEqual(other.Columns, _spellings.ColumnNames))
        {
            return false;
        }

        return one.IsLink && other.IsLink
            ? _spellings.Equals(one.Target, other.Target) && one.TargetColumns.SequenceEqual(other.TargetColumns, _spellings.ColumnNames)
            : _spellings.ObjectNames.Equals(one.Target?.Name ?? "", other.Target?.Name ?? "");
    }

    private void CompareEnum(EnumDescription before, EnumDescription after)
    {
        if (!before.Labels.SequenceEqual(after.Labels))
        {
            _changes.Add(new EnumChanged(before, after));
        }
    }

    private void CompareComposite(CompositeDescription before, CompositeDescription after)
    {
        bool IsSame(ColumnDescription earlier, ColumnDescription later) =>
            _spellings.ColumnNames.Equals(earlier.Name, later.Name) && _spellings.IsSameType(earlier, later, isOfTable: true);

        if (before.Fields.Count != after.Fields.Count || before.Fields.Zip(after.Fields, IsSame).Contains(false))
        {
            _changes.Add(new CompositeChanged(before, after));
        }
    }
}
