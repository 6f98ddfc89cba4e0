using System.Collections.Immutable;
using Tablewright.Check.Project;
using Tablewright.Check.Sql;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;

namespace Tablewright.Check.Dapper;

/// <summary>Holds the columns of a result against the type that Dapper reads them into, by Dapper's own rules.</summary>
internal sealed class RowCheck(CheckedProject project, CheckedSchema schema, BoundStatement bound, RowType row)
{
    private readonly List<Finding> _findings = [];
    private readonly ValueFit _fit = new(project, schema, bound);

    public List<Finding> Run()
    {
        // Where the columns of a table are not known, neither are those of its star.
        if (bound.Checked.Diagnostics.Any(warning => warning.Rule == QueryRules.NotChecked) || Split() is not { } runs)
        {
            return _findings;
        }

        for (var i = 0; i < runs.Count; i++)
        {
            // A later object is null as a whole where its first column is, as it is without a row of an outer join.
            Check(row.Types[i], runs[i], isOptional: i > 0);
        }

        return [.. _findings, .. _fit.Findings];
    }

    /// <summary>Dapper looks for the columns to split on from the right.</summary>
    private List<List<ResultColumn>>? Split()
    {
        var columns = bound.Checked.Columns.ToList();
        if (row.Types.Count == 1)
        {
            return [columns];
        }

        if (row.SplitOn?.Value.ConstantValue.Value is not string splitOn || splitOn.Contains('*')
            || row.Types[0] is { TypeKind: TypeKind.Dynamic or TypeKind.TypeParameter } or { SpecialType: SpecialType.System_Object })
        {
            return null;
        }

        var names = splitOn.Split(',');
        List<List<ResultColumn>> runs = [];
        for (var later = 0; later < row.Types.Count - 1; later++)
        {
            var name = names[Math.Max(names.Length - 1 - later, 0)].Trim();
            var start = columns.FindLastIndex(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (start < 1)
            {
                var message =
                    $"No column '{name}' starts the columns of '{row.Types[^(later + 1)].Shown()}'. Name its first column in splitOn.";
                _findings.Add(new(StringRules.NoRow, row.SplitOn.Syntax.GetLocation(), message));
                return null;
            }

            runs.Insert(0, columns.GetRange(start, columns.Count - start));
            columns.RemoveRange(start, columns.Count - start);
        }

        return [columns, .. runs];
    }

    private void Check(ITypeSymbol type, List<ResultColumn> columns, bool isOptional)
    {
        var plain = type.WithoutNullable();
        if (row.Method.StartsWith("ExecuteScalar", StringComparison.Ordinal))
        {
            // It gives the default for a NULL by design.
            _fit.CheckType(columns[0], plain, member: null);
        }
        else if (RowShape.IsOneValue(type))
        {
            _fit.CheckType(columns[0], plain, member: null);
            if (!isOptional && (type.IsValueType || !row.Method.Contains("OrDefault")))
            {
                _fit.CheckNull(columns[0], type, "the result", isOptional);
            }
        }
        else if (plain is INamedTypeSymbol { IsTupleType: true } tuple)
        {
            CheckTuple(tuple.TupleElements, columns, isOptional);
        }
        else if (plain is { TypeKind: TypeKind.Class or TypeKind.Struct, IsAbstract: false } && !IsReadOtherwise(plain, columns))
        {
            var findings = new ObjectCheck(project, schema, bound, plain, columns).Run(isOptional);

            // A column may be there only to be split on.
            findings.RemoveAll(finding => isOptional && finding.Key == (StringRules.NotTaken.Id, bound.Locate(columns[0].Span))
                && !bound.IsOfStar(columns[0]));
            _findings.AddRange(findings.Count == 0 || project.Dapper.MayMap(plain) || project.Dapper.Handles(plain) ? [] : findings);
        }
    }

    /// <summary>A handler would read one column as the whole type.</summary>
    private bool IsReadOtherwise(ITypeSymbol type, List<ResultColumn> columns) =>
        type.SelfAndBases().Any(each => each.TypeKind == TypeKind.Error)
        || type.Namespace().StartsWith("System", StringComparison.Ordinal)
        || (columns is [var only] && !RowShape.Of(type).Names.Any(name => RowShape.Match(name, only.Name, ignoresUnderscores: true))
            && project.Dapper.MayHandle(type));

    private void CheckTuple(ImmutableArray<IFieldSymbol> elements, List<ResultColumn> columns, bool isOptional)
    {
        foreach (var (element, column) in elements.Zip(columns, (element, column) => (element, column)))
        {
            _fit.Check(column, element.Type, element.Name, isOptional);
        }

        foreach (var column in columns.Skip(elements.Length).Where(column => !bound.IsOfStar(column)))
        {
            _findings.Add(new(StringRules.NotTaken, bound.Locate(column.Span), $"The tuple has no element for column '{column.Name}'."));
        }
    }
}
