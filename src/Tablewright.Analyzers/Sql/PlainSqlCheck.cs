using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Analyzers.Facts;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Analyzers.Sql;

/// <summary>
/// Checks the text of a <c>Statement</c> or a <c>Fragment</c>. It is the way to what the schema does not have, so only a fault that no
/// other table, function or syntax could explain is reported.
/// </summary>
internal sealed class PlainSqlCheck(OperationAnalysisContext context, ProjectSql project, IInvocationOperation call, SchemaSource schema)
{
    private readonly WrittenSql _sql = new();

    private bool IsFragment => call.TargetMethod.Name == "Fragment";

    public static void Check(OperationAnalysisContext context, ProjectSql project, IInvocationOperation call)
    {
        var operands = call.Operands();
        if (operands is [.., var text] && PlainSqlReader.Of(text) is { } reader)
        {
            var row = operands.Count == 2 ? operands[0] : null;
            var known = reader.Tables.FirstOrDefault() ?? PlainSqlReader.TableOf(row);
            var schema = known is null ? project.Choose(null) : project.Choose(Descriptions.On(known.Type)!.Namespace);
            if (schema is not null)
            {
                new PlainSqlCheck(context, project, call, schema).Check(reader, row);
            }
        }
    }

    /// <summary>The columns that read a row, with null for what is no plain column; or null if they cannot be told.</summary>
    private static List<ColumnFacts?>? ColumnsOf(IOperation row)
    {
        if (PlainSqlReader.TableOf(row) is { } table)
        {
            return [.. table.Columns];
        }

        var items = row.WithoutConversions() is IInvocationOperation tuple && tuple.IsCall("Row") ? tuple.Operands() : [];
        return items.Count > 0 && items.TrueForAll(item => item.WithoutConversions().Type.IsA("Expr"))
            ? items.ConvertAll(PlainSqlReader.ColumnOf)
            : null;
    }

    private static bool AreSame(string? one, string? other) => string.Equals(one, other, StringComparison.OrdinalIgnoreCase);

    private void Check(PlainSqlReader reader, IOperation? row)
    {
        _sql.Add(IsFragment ? "SELECT (" : "", call.Syntax, isText: false);
        reader.WriteTo(_sql, schema.Dialect);
        var tables = string.Join(", ", reader.Tables.Select(PlainSqlReader.NameOf).Distinct());
        _sql.Add(!IsFragment ? "" : tables.Length == 0 ? "\n)" : $"\n) FROM {tables}", call.Syntax, isText: false);

        var source = new SourceText(new SqlFile("", _sql.Text));
        var statement = schema.Compilation.Check(source, source.Whole, null, context.CancellationToken);
        if (statement.Diagnostics.FirstOrDefault(diagnostic => diagnostic.Rule.IsError) is { } fault)
        {
            ReportFault(fault, statement, reader.IsExact);
        }
        else if (row is not null && statement.Diagnostics.Count == 0 && statement.Columns.Count > 0 && ColumnsOf(row) is { } columns)
        {
            CheckRow(statement, columns, row);
        }
    }

    private bool MayDiffer(CheckedStatement statement) => project.IsInStep(call.Syntax)
        || statement.Names.Select(use => use.Table.Name).Distinct().Any(project.Defines)
        || (statement.Missing is { IsTable: true } table && project.Defines(table.Name));

    private void ReportFault(SchemaDiagnostic fault, CheckedStatement statement, bool isExact)
    {
        if (IsFragment && !IsNowhere(statement.Missing))
        {
            return;
        }

        var renamings = new SqlRenamer(schema, _sql.Text, context.CancellationToken).Find(keepsResultNames: false);
        var isCertain = (fault.Rule == QueryRules.UnknownColumn && statement.Missing is not null) || fault.Rule == QueryRules.WrongCount
            || (isExact && (fault.Rule == QueryRules.Ambiguous || fault.Rule == QueryRules.WrongType));
        if ((renamings.Count == 0 && !isCertain) || MayDiffer(statement))
        {
            return;
        }

        renamings.ForEach(renaming => context.ReportDiagnostic(SqlRenames.InString(renaming, _sql)));
        if (renamings.Count == 0)
        {
            var span = statement.Missing?.Span ?? new(fault.Location.Offset, fault.Location.Offset + fault.Location.Length);
            context.ReportDiagnostic(Diagnostic.Create(SqlRules.DoesNotFit, _sql.Locate(span, out _), fault.Message));
        }
    }

    /// <summary>A fragment can name the columns of any query that it is put in, where a derived table's are c1, c2 and so on.</summary>
    private bool IsNowhere(MissingName? missing) => missing is { IsTable: false, Name: var name } && !Regex.IsMatch(name, @"^c\d+$")
        && !schema.Compilation.Catalog.Relations.Any(
            table => AreSame(table.Name.Name, name) || table.Columns.Any(each => AreSame(each.Name, name)))
        && !schema.Compilation.Catalog.Routines.Any(routine => routine.Parameters.Any(each => AreSame(each.Name, name)))
        && !project.HasUnknownTables
            && (_sql.Text.Contains("\n) FROM") || _sql.Text.IndexOf("FROM", StringComparison.OrdinalIgnoreCase) >= 0);

    private void CheckRow(CheckedStatement statement, List<ColumnFacts?> wanted, IOperation row)
    {
        var given = statement.Columns;
        if (given.Count < wanted.Count)
        {
            if (!MayDiffer(statement))
            {
                context.ReportDiagnostic(Diagnostic.Create(SqlRules.TooFewColumns, row.Syntax.GetLocation(), given.Count, wanted.Count));
            }

            return;
        }

        // A column of another name may be meant for the place. One that has changed places with that place's own hardly is.
        var swapped = Enumerable.Range(0, wanted.Count).Where(index => wanted[index] is { } own && !AreSame(own.Name, given[index].Name)
            && wanted.Exists(other => AreSame(other?.Name, given[index].Name)) && given.Any(other => AreSame(other.Name, own.Name)));
        if (swapped.ToList() is [var first, ..] && !MayDiffer(statement))
        {
            var place = _sql.Locate(given[first].Span, out _);
            context.ReportDiagnostic(Diagnostic.Create(SqlRules.Swapped, place, given[first].Name, wanted[first]!.Member));
        }
    }
}
