using System.Text.RegularExpressions;
using Tablewright.Check.Calls;
using Tablewright.Check.Project;
using Tablewright.Check.Sql;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;

namespace Tablewright.Check.Dapper;

/// <summary>Holds the parameters of a statement against the values that Dapper is given.</summary>
internal sealed class ParameterCheck(
    CheckedProject project, SqlCall call, CheckedSchema schema, BoundStatement bound, ParameterObject values)
{
    /// <summary>Microsoft.Data.Sqlite is the one driver that matches names by their exact letters.</summary>
    private bool MindsCase => schema.Dialect == Engines.Sqlite && !project.References("System.Data.SQLite")
        && project.References("Microsoft.Data.Sqlite") && !project.MayUseOtherEngine(call);

    public IEnumerable<Finding> Run()
    {
        foreach (var parameter in bound.Checked.Parameters)
        {
            if (parameter.Name is not { } name || name.Contains(StandIns.Prefix) || name.Contains(SentText.HoleMark)
                || parameter.Places.Any(place => bound.Sent.Text.IsBeforeHole(bound.InText(place).End)))
            {
                continue;
            }

            var member = values.Members.Find(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            var findings = member.Name is null
                ? CheckMissing(name, parameter)
                : CheckCase(parameter).Concat(CheckList(member.Type, parameter));
            foreach (var finding in findings)
            {
                yield return finding;
            }
        }
    }

    private IEnumerable<Finding> CheckMissing(string name, QueryParameter parameter)
    {
        if (!values.MayHaveMore && !MayBeVariable(name))
        {
            var advice = Suggestions.For(name, values.Members.Select(member => member.Name)) is [_, ..] near ? near
                : values.Members.Count == 0 ? $" Pass one, as in new {{ {name} }}."
                : " Dapper takes the values from the public properties of the parameter object.";
            yield return new(
                StringRules.NoValue, bound.Locate(parameter.Places[0]), $"Parameter '{name}' has no value.{advice}", isLocal: true);
        }
    }

    /// <summary>MySQL writes its own variables in the same way, and they last for the connection.</summary>
    private bool MayBeVariable(string name)
    {
        var variable = $@"@{Regex.Escape(name)}\b";
        var isSet = $@"{variable}\s*:=|\b(SET|INTO)\s+(@\w+\s*(:?=[^,;]*)?,\s*)*{variable}|\bCALL\s[^;)]*{variable}";
        return schema.Dialect == Engines.MySql && project.Code.StatementsWith(isSet).Count > 0;
    }

    private IEnumerable<Finding> CheckCase(QueryParameter parameter) =>
        from place in parameter.Places
        let written = bound.Source[place][1..]
        where bound.Sent.Text.Written.Text[bound.InText(place).Start] != '{' && !values.Members.Exists(member => member.Name == written)
            && MindsCase
        let member = values.Members.Find(each => each.Name.Equals(written, StringComparison.OrdinalIgnoreCase))
        where member.Type is null || !ParameterObject.IsList(member.Type)
        select new Finding(
            StringRules.NoValue,
            bound.Locate(place),
            $"Parameter '{written}' has no value. It is passed as '{member.Name}', and on SQLite the letter case counts.",
            isLocal: true);

    /// <summary>
    /// Dapper sends a list to Npgsql as one array. For the other drivers it writes a parameter for each item, in parentheses.
    /// </summary>
    private IEnumerable<Finding> CheckList(ITypeSymbol? type, QueryParameter parameter)
    {
        if (type is null || type.SpecialType == SpecialType.System_Object
            || type.TypeKind is TypeKind.Error or TypeKind.Dynamic or TypeKind.TypeParameter)
        {
            yield break;
        }

        foreach (var place in parameter.Places.Select(bound.InText))
        {
            var (written, isList) = (bound.Sent.Text.Source[place], ParameterObject.IsList(type));
            var isBare = bound.Sent.BareLists.Exists(list => list.Contains(place));
            var problem = (schema.Dialect, isBare) switch
            {
                (_, true) when !isList && type.IsSealed && !type.AllInterfaces.Any(each => each.Name == "ICustomQueryParameter") =>
                    $"'{written}' is no list, so it needs parentheses, or = in the place of IN.",
                (Engines.Postgres, true) when isList && (Engines.Of(call.Connection) is not null || !project.Dapper.MayWrapConnections) =>
                    $"On PostgreSQL Dapper sends a list as one array, which cannot follow IN. Write = ANY({written}).",
                (not Engines.Postgres, false) when isList && parameter.IsList =>
                    $"Dapper puts parentheses around a list itself. Write IN {written}.",
                _ => null,
            };
            if (problem is not null && !project.MayUseOtherEngine(call) && !project.Dapper.Handles(type))
            {
                yield return new(StringRules.WrongList, bound.Sent.Locate(place), problem, isLocal: true);
            }
        }
    }
}
