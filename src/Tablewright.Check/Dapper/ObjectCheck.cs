using System.Collections.Immutable;
using Tablewright.Analyzers.Sql;
using Tablewright.Check.Project;
using Tablewright.Check.Sql;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;

namespace Tablewright.Check.Dapper;

/// <summary>Holds columns against the constructors and the members of one class or struct.</summary>
internal sealed class ObjectCheck(
    CheckedProject project, CheckedSchema schema, BoundStatement bound, ITypeSymbol type, List<ResultColumn> columns)
{
    private readonly RowShape _shape = RowShape.Of(type);
    private readonly ValueFit _fit = new(project, schema, bound);

    private List<Finding> Findings => _fit.Findings;

    public List<Finding> Run(bool isOptional)
    {
        var tried = _shape.Constructors.TakeWhile(each => !each.Parameters.IsEmpty).ToList();
        if (tried.Find(constructor => Mismatch(constructor) is null) is { } chosen)
        {
            for (var i = 0; i < columns.Count; i++)
            {
                _fit.CheckNull(columns[i], chosen.Parameters[i].Type, $"'{type.Name}.{chosen.Parameters[i].Name}'", isOptional);
            }
        }
        else if (tried.Count > 0 && tried.Count == _shape.Constructors.Count && !type.DeclaringSyntaxReferences.IsEmpty)
        {
            // That is known only of the project's own types, since the private constructors of others are not seen.
            var nearest = tried.OrderBy(each => each.IsImplicitlyDeclared).ThenBy(each => Math.Abs(each.Parameters.Length - columns.Count));
            var (column, why) = Mismatch(nearest.First())!.Value;
            var message = $"'{type.Shown()}' has no constructor without parameters, and none that fits the columns. {why}";
            Findings.Add(Renamed(column) ?? new(StringRules.NoRow, bound.Locate(column.Span), message));
        }
        else
        {
            CheckMembers(isOptional);
        }

        return Findings;
    }

    private bool Match(string member, string column) => RowShape.Match(member, column, ignoresUnderscores: false)
        || (RowShape.Match(member, column, ignoresUnderscores: true) && project.Dapper.MayMatchUnderscores);

    /// <summary>A constructor has to have the columns' names and their very types, in their order.</summary>
    private (ResultColumn Column, string Why)? Mismatch(IMethodSymbol constructor)
    {
        var parameters = constructor.Parameters;
        for (var i = 0; i < Math.Min(parameters.Length, columns.Count); i++)
        {
            var (column, parameter, wanted) = (columns[i], parameters[i], parameters[i].Type.WithoutNullable());
            if (!Match(parameter.Name, column.Name))
            {
                return (column, $"Column '{column.Name}' stands in the place of parameter '{parameter.Name}'.{UnderscoreAdvice(column)}");
            }

            if (DriverValue.Of(column, bound, schema, project) is { } value && value.Fits(wanted) is false
                && !project.Dapper.MayHandle(wanted))
            {
                return (column,
                    $"Column '{column.Name}' is read as {value.TypeName ?? column.Type.Spelling}, but its parameter is {wanted.Shown()}.");
            }
        }

        return parameters.Length < columns.Count
            ? (columns[parameters.Length], $"Column '{columns[parameters.Length].Name}' has no parameter.")
            : parameters.Length > columns.Count ? (columns[^1], $"Parameter '{parameters[columns.Count].Name}' has no column.")
            : null;
    }

    private void CheckMembers(bool isOptional)
    {
        var takers = columns.ConvertAll(column => _shape.MemberFor(column.Name, ignoresUnderscores: false)
            ?? (_shape.MemberFor(column.Name, ignoresUnderscores: true) is { } loose && project.Dapper.MayMatchUnderscores ? loose : null));
        var unfilled = _shape.Members.FindAll(member => member.DeclaredAccessibility == Accessibility.Public && !takers.Contains(member));
        for (var i = 0; i < columns.Count; i++)
        {
            if (takers[i] is not { } member)
            {
                ReportNotTaken(columns[i], unfilled);
                continue;
            }

            _fit.CheckType(columns[i], RowShape.TypeOf(member).WithoutNullable(), $"'{type.Name}.{member.Name}'");
            if (!RowShape.HasOwnValue(member) && (!member.DeclaringSyntaxReferences.IsEmpty || RowShape.TypeOf(member).IsValueType))
            {
                _fit.CheckNull(columns[i], RowShape.TypeOf(member), $"'{type.Name}.{member.Name}'", isOptional);
            }
        }
    }

    /// <summary>
    /// A star may well give more than is wanted. It is a fault only where a member looks meant for the column, and gets none.
    /// </summary>
    private void ReportNotTaken(ResultColumn column, List<ISymbol> unfilled)
    {
        var advice = UnderscoreAdvice(column) is [_, ..] underscores
            ? underscores
            : Suggestions.For(column.Name, unfilled.Select(each => each.Name));
        if (Renamed(column) is { } renamed)
        {
            Findings.Add(renamed);
        }
        else if (!bound.IsOfStar(column) || advice.Length > 0 || (unfilled.Exists(member => LooksMeant(member, column)) && !IsKey(column)))
        {
            var message = $"No member of '{type.Shown()}' takes column '{column.Name}', so it is not read.{advice}";
            Findings.Add(new(StringRules.NotTaken, bound.Locate(column.Span), message));
        }
    }

    /// <summary>A member that is named like another column is one that this statement does not select.</summary>
    private bool LooksMeant(ISymbol member, ResultColumn column) =>
        DriverValue.Of(column, bound, schema, project)?.Fits(RowShape.TypeOf(member).WithoutNullable()) is true
        && member is not IPropertySymbol { SetMethod: null }
        && !columns.Select(each => each.Column).NotNull().Select(schema.TableOf).NotNull().SelectMany(table => table.Columns)
            .SelectMany(each => each.FormerNames.Select(former => former.Name).Append(each.Name))
            .Any(name => RowShape.Match(member.Name, name, ignoresUnderscores: true))
        && project.Code.StatementsWith($@"\b{member.Name}\s*(\?\?|\+)?=(?![=>])").Count == 0;

    private bool IsKey(ResultColumn column) =>
        column.Column is { } origin && schema.TableOf(origin)?.PrimaryKey?.Columns.Contains(origin.Column) is true;

    private string UnderscoreAdvice(ResultColumn column) =>
        _shape.Names.FirstOrDefault(
            name => RowShape.Match(name, column.Name, ignoresUnderscores: true) && !Match(name, column.Name)) is { } member
            ? $" For '{member}' to take it, give it an alias or set DefaultTypeMap.MatchNamesWithUnderscores."
            : "";

    /// <summary>A star follows a rename by itself, and leaves behind the member that has the old name.</summary>
    private Finding? Renamed(ResultColumn column) => bound.IsOfStar(column) && !_shape.Names.Any(name => Match(name, column.Name))
        && schema.Source.Renames.Find(rename => rename.Table == column.Column?.Table.Name && rename.Column == column.Name
            && _shape.Names.Any(name => Match(name, rename.Former))) is { } found
        ? new(SqlRenames.Create(found, bound.Locate(column.Span), ImmutableDictionary<string, string?>.Empty))
        : null;
}
