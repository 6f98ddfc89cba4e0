using Tablewright.Compiler.Model;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Mapping;

namespace Tablewright.Generator.Converters;

/// <summary>Finds the converter of a column or type in one catalog.</summary>
internal sealed class ConverterIndex
{
    private readonly DialectTypes _dialect;
    private readonly List<Converter> _forTypes;
    private readonly Dictionary<(QualifiedName, string), Converter> _forColumns = [];
    private readonly ILookup<(QualifiedName, string), (QualifiedName, string)> _references;

    public ConverterIndex(Catalog catalog, DialectTypes dialect, IReadOnlyList<Converter> converters)
    {
        _dialect = dialect;
        _forTypes = [.. converters.Where(converter => converter.MapsType)];
        _references = catalog.Relations
            .SelectMany(table => table.ForeignKeys.SelectMany(key => key.Columns.Zip(
                key.TargetColumns, (column, target) => (From: (table.Name, column), To: (key.Target, target)))))
            .ToLookup(reference => reference.From, reference => reference.To);

        foreach (var converter in converters)
        {
            if (converter.MapsType ? TypesOf(catalog).Any(type => dialect.IsNamed(type, converter.Target)) : AddColumn(catalog, converter))
            {
                Matched.Add(converter);
            }
        }
    }

    /// <summary>The converters whose name means something in this catalog.</summary>
    public List<Converter> Matched { get; } = [];

    public List<ConverterFault> Faults { get; } = [];

    public Converter? ForType(DataType type) =>
        _forTypes.Count == 0
            ? null
            : One(_forTypes.Where(converter => _dialect.IsNamed(type, converter.Target)), $"type '{type.Spelling}'");

    /// <summary>The column's own converter, or else that of the columns that it refers to, directly or not.</summary>
    public Converter? ForColumn(QualifiedName owner, string column)
    {
        if (_forColumns.Count == 0)
        {
            return null;
        }

        var found = new List<Converter>();
        var seen = new HashSet<(QualifiedName, string)>();
        for (var pending = new Stack<(QualifiedName, string)>([(owner, column)]); pending.Count > 0;)
        {
            var current = pending.Pop();
            if (_forColumns.TryGetValue(current, out var converter))
            {
                found.Add(converter);
                continue;
            }

            foreach (var target in _references[current].Where(seen.Add))
            {
                pending.Push(target);
            }
        }

        return One(found, $"column '{owner.Name}.{column}'");
    }

    /// <summary>What became of the column that a converter names, if a migration renamed it.</summary>
    public static string? FindRenamed(Catalog catalog, string target) => (
        from relation in catalog.Relations
        from column in relation.Columns
        from table in relation.FormerNames.Select(former => former.Name).Append(relation.Name.Name)
        from name in column.FormerNames.Select(former => former.Name).Append(column.Name)
        where Names(catalog, target, relation.Name with { Name = table }, name)
        select $"{relation.Name.Name}.{column.Name}").FirstOrDefault();

    private bool AddColumn(Catalog catalog, Converter converter)
    {
        foreach (var (owner, column) in ColumnsOf(catalog).Where(pair => Names(catalog, converter.Target, pair.Owner, pair.Column.Name)))
        {
            var key = (owner, column.Name);
            _forColumns[key] = _forColumns.TryGetValue(key, out var other)
                ? One([other, converter], $"column '{converter.Target}'")!
                : converter;
            return true;
        }

        return false;
    }

    private static bool Names(Catalog catalog, string target, QualifiedName owner, string column) =>
        target.EndsWith(column, StringComparison.Ordinal)
        && (target == $"{owner}.{column}" || (owner.Schema == catalog.DefaultSchema && target == $"{owner.Name}.{column}"));

    private Converter? One(IEnumerable<Converter> candidates, string subject)
    {
        var distinct = candidates.GroupBy(converter => converter.ClassName).Select(group => group.First()).ToList();
        if (distinct is [var first, var second, ..])
        {
            Faults.Add(
                new(second, GeneratorRules.ConverterConflict, $"Both '{first.ShortName}' and '{second.ShortName}' apply to {subject}."));
        }

        return distinct.FirstOrDefault();
    }

    private static IEnumerable<(QualifiedName Owner, Column Column)> ColumnsOf(Catalog catalog) =>
        catalog.Relations.SelectMany(relation => relation.Columns.Select(column => (relation.Name, column)))
            .Concat(catalog.Composites.SelectMany(type => type.Fields.Select(field => (type.Name, field))));

    private static IEnumerable<DataType> TypesOf(Catalog catalog) => ColumnsOf(catalog).Select(pair => pair.Column.Type)
        .Concat(catalog.Routines.SelectMany(routine => routine.Parameters.Select(parameter => parameter.Type).Append(routine.Returns)))
        .SelectMany(WithParts);

    public static IEnumerable<DataType> WithParts(DataType? type)
    {
        for (; type is not null; type = type.Element)
        {
            yield return type;
        }
    }
}
