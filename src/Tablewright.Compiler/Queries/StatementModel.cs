using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Queries;

/// <summary>Makes the model of a statement from what the binder has found.</summary>
/// <param name="facts">What it has found.</param>
/// <param name="relations">The catalog's tables and views.</param>
/// <param name="offset">Where the statement's text starts in the text that the caller has.</param>
internal sealed class StatementModel(StatementFacts facts, IReadOnlyDictionary<QualifiedName, Relation> relations, int offset)
{
    public EquatableArray<NameUse> Names => (
        from use in facts.Names
        where use.Key.Length > 0 && relations.TryGetValue(use.Value.Table, out var table)
            && (use.Value.Column is null || table.Columns.Any(column => column.Name == use.Value.Column))
        orderby use.Key.Start
        select new NameUse(Shift(use.Key), use.Value.Table, use.Value.Column)).ToEquatableArray();

    public CheckedStatement Make(Statement statement, IReadOnlyList<BoundColumn<DataType>> columns)
    {
        var forms = facts.Parameters.Select(FormOf).ToList();
        var results = columns.Select(ColumnOf).ToList();
        return new()
        {
            Parameters = facts.Parameters.Select((parameter, i) => ParameterOf(parameter, forms[i])).ToEquatableArray(),
            Columns = results.ToEquatableArray(),
            Tables = TablesIn(columns, results).ToEquatableArray(),
            Sql = new PieceWriter(facts).Write(statement, [.. columns.Select(column => column.Span)], forms),
            Kind = statement is not DataStatement data ? StatementKind.Other
                : data.Query.Body is Write ? StatementKind.Write
                : StatementKind.Select,
            MayWriteSeveral = facts.MayWriteSeveral,
            MayWrite = facts.MayWrite,
            Names = Names,
        };
    }

    public Span Shift(Span span) => new(span.Start + offset, span.End + offset);

    /// <summary>The present name of the table, or of the column of one of the statement's tables, that had a name.</summary>
    public string? FindRenamed(string name, bool isTable)
    {
        bool HadIt(EquatableArray<FormerName> former) => former.Any(old => Ascii.IgnoreCase.Equals(old.Name, name));
        return isTable
            ? relations.Values.FirstOrDefault(relation => HadIt(relation.FormerNames))?.Name.Name
            : facts.Names.Values.Select(use => relations.Find(use.Table)).NotNull().SelectMany(relation => relation.Columns)
                .FirstOrDefault(column => HadIt(column.FormerNames))?.Name;
    }

    /// <summary>Whether a value of the one type is sent as one of the other is, so that a column's converter suits it.</summary>
    private static bool AreAlike(DataType first, DataType second)
    {
        static DataType BaseOf(DataType type) => type.Kind == TypeKind.Domain ? BaseOf(type.Element!) : type;
        static bool IsText(DataType type) => type.Kind == TypeKind.BuiltIn && type.Name.Name is "text" or "varchar" or "bpchar";
        (first, second) = (BaseOf(first), BaseOf(second));
        return (first.Kind, first.Name) == (second.Kind, second.Name) || (IsText(first) && IsText(second));
    }

    private Column? Find(StoredColumn? stored) =>
        stored is null ? null : relations.Find(stored.Table)?.Columns.FirstOrDefault(column => column.Name == stored.Name);

    private ListForm FormOf(StatementParameter parameter)
    {
        if (parameter.Places.TrueForAll(facts.Lists.ContainsKey))
        {
            return ListForm.In;
        }

        if (parameter.Type.Kind == TypeKind.Array && (parameter.IsQuantified || parameter.IsSlice))
        {
            return ListForm.Array;
        }

        if (parameter.IsSlice)
        {
            var message = $"Parameter {parameter} is taken as one value, since a list can only be all that stands in IN (...).";
            facts.Warn(QueryRules.NotChecked, message, parameter.Places.Find(place => !facts.Lists.ContainsKey(place)));
        }

        return ListForm.None;
    }

    private QueryParameter ParameterOf(StatementParameter parameter, ListForm form)
    {
        var column = Find(parameter.Column);
        var type = form == ListForm.Array ? parameter.Type.Element!
            : parameter.HasTypeOfColumn ? column?.Type ?? parameter.Type
            : parameter.Type;
        return new(parameter.Name, parameter.Number, type)
        {
            IsNullable = parameter.IsNullable,
            IsList = form != ListForm.None,
            Column = column is not null && AreAlike(type, column.Type) ? new(parameter.Column!.Table, column.Name) : null,
            MetColumns = parameter.MetColumns.Where(met => Find(met) is not null).Select(met => new TableColumn(met.Table, met.Name))
                .ToEquatableArray(),
            SuggestedName = parameter.Name is null ? parameter.SuggestedName : null,
            Places = parameter.Places.Select(Shift).ToEquatableArray(),
        };
    }

    private ResultColumn ColumnOf(BoundColumn<DataType> bound)
    {
        var column = Find(bound.BaseColumn);

        // The engine's own name for a column without one, "?column?", overrides nothing.
        var hasSign = bound.Name is [not '?', .., '!' or '?'] or [_, '!'] && IsWrittenAsAlias(bound);
        var (name, isNullable) = hasSign ? (bound.Name[..^1], bound.Name[^1] == '?') : (bound.Name, bound.Nulls.Conditions is null);
        var type = column is null || StoredColumn.BecomesText(column.Type, bound.Type) ? bound.Type : column.Type;
        return new(name, type, isNullable, Shift(bound.Span))
        {
            Column = column is null ? null : new(bound.BaseColumn!.Table, column.Name),
            HoldsNulls = bound.HoldsNulls && (isNullable || !hasSign),
        };
    }

    /// <summary>A table's column may end in such a sign too, and so may the text of an expression, which names its column.</summary>
    private bool IsWrittenAsAlias(BoundColumn<DataType> bound) =>
        bound.BaseColumn?.Name != bound.Name && facts.Source[bound.Span] != bound.Name;

    private IEnumerable<WholeTable> TablesIn(IReadOnlyList<BoundColumn<DataType>> columns, List<ResultColumn> results)
    {
        for (var start = 0; start < columns.Count; start++)
        {
            var first = columns[start];
            if (first is not { Source: { } source, BaseColumn: { } stored } || relations.Find(stored.Table) is not { } table)
            {
                continue;
            }

            var run = columns.Skip(start).TakeWhile(column => column.Source == source && column.Span == first.Span).ToList();
            if (run.Select(column => (column.BaseColumn, column.Name))
                .SequenceEqual(table.Columns.Select(column => ((StoredColumn?)new StoredColumn(table.Name, column.Name), column.Name))))
            {
                var index = start;
                yield return new(table.Name, source.Name ?? table.Name.Name, start, run.Count)
                {
                    IsEmbedded = facts.Embeds.Contains(first.Span),
                    IsOptional = table.Columns.Where((column, i) => !column.IsNullable && results[index + i].IsNullable).Any(),
                };
            }

            start += run.Count - 1;
        }
    }
}
