using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Analyzers.Facts;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;
using TypeKind = Tablewright.Compiler.Model.TypeKind;

namespace Tablewright.Analyzers.Sql;

/// <summary>
/// Checks the text of a <c>Statement</c> or a <c>Fragment</c>. It is the way to what the schema does not have, so only a fault that no
/// other table, function or syntax could explain is an error. The rest are suggestions.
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
        else if (statement.Diagnostics.FirstOrDefault(diagnostic => diagnostic.Rule == QueryRules.FailsWhenRun) is { } doubt)
        {
            Suggest(doubt, statement);
        }
        else if (statement.Diagnostics.Count == 0 && statement.Columns.Count > 0 && !IsFragment)
        {
            if (row is not null && ColumnsOf(row) is { } columns)
            {
                CheckRow(statement, columns, row, reader.IsExact);
            }
            else if (row is null && reader.IsExact && call.TargetMethod.TypeArguments is [var type])
            {
                CheckValue(statement, type);
            }
        }
    }

    private Location PlaceOf(SchemaDiagnostic fault) =>
        _sql.Locate(new(fault.Location.Offset, fault.Location.Offset + fault.Location.Length), out _);

    private void Suggest(SchemaDiagnostic fault, CheckedStatement statement)
    {
        if (!MayDiffer(statement))
        {
            context.ReportDiagnostic(Diagnostic.Create(SqlRules.Doubtful, PlaceOf(fault), fault.Message));
        }
    }

    /// <summary>
    /// The database may have more functions and the engine more syntax than are known. A fragment has only its calls to go by, and
    /// several statements in one text are no fault.
    /// </summary>
    private bool IsWorthSuggesting(SchemaDiagnostic fault) => fault.Rule == QueryRules.UnknownObject
        || fault.Rule == QueryRules.WrongArguments
        || (!IsFragment && (fault.Rule == QueryRules.NotWritable || fault.Rule == QueryRules.Rejected
            || (fault.Rule == QueryRules.Syntax && !Regex.IsMatch(_sql.Text, @";\s*\S"))));

    private bool MayDiffer(CheckedStatement statement) => project.IsInStep(call.Syntax)
        || statement.Names.Select(use => use.Table.Name).Distinct().Any(project.Defines)
        || (statement.Missing is { IsTable: true } table && project.Defines(table.Name));

    private void ReportFault(SchemaDiagnostic fault, CheckedStatement statement, bool isExact)
    {
        if (isExact && IsWorthSuggesting(fault))
        {
            Suggest(fault, statement);
            return;
        }

        if (IsFragment && !IsNowhere(statement.Missing))
        {
            return;
        }

        var renamings = new SqlRenamer(schema, _sql.Text, context.CancellationToken).Find(keepsResultNames: false);
        var isCertain = (fault.Rule == QueryRules.UnknownColumn && statement.Missing is not null) || fault.Rule == QueryRules.WrongCount
            || (isExact && (fault.Rule == QueryRules.Ambiguous || fault.Rule == QueryRules.WrongType || fault.Rule == QueryRules.Grouping));
        if ((renamings.Count == 0 && !isCertain) || MayDiffer(statement))
        {
            return;
        }

        renamings.ForEach(renaming => context.ReportDiagnostic(SqlRenames.InString(renaming, _sql)));
        if (renamings.Count == 0)
        {
            var place = statement.Missing is { } missing ? _sql.Locate(missing.Span, out _) : PlaceOf(fault);
            context.ReportDiagnostic(Diagnostic.Create(SqlRules.DoesNotFit, place, fault.Message));
        }
    }

    /// <summary>A fragment can name the columns of any query that it is put in, where a derived table's are c1, c2 and so on.</summary>
    private bool IsNowhere(MissingName? missing) => missing is { IsTable: false, Name: var name } && !Regex.IsMatch(name, @"^c\d+$")
        && !schema.Compilation.Catalog.Relations.Any(
            table => AreSame(table.Name.Name, name) || table.Columns.Any(each => AreSame(each.Name, name)))
        && !schema.Compilation.Catalog.Routines.Any(routine => routine.Parameters.Any(each => AreSame(each.Name, name)))
        && !project.HasUnknownTables
            && (_sql.Text.Contains("\n) FROM") || _sql.Text.IndexOf("FROM", StringComparison.OrdinalIgnoreCase) >= 0);

    private void CheckValue(CheckedStatement statement, ITypeSymbol type)
    {
        var column = statement.Columns[0];
        if (CheckType(statement, column, ValueFamilies.Of(type), type.ToDisplayString())
            && type is { IsValueType: true, OriginalDefinition.SpecialType: not SpecialType.System_Nullable_T }
            && column is { IsNullable: true, Column: { } origin } && Find(origin.Table, origin.Column) is { IsNullable: true }
            && !MayDiffer(statement))
        {
            var message = $"Column '{column.Name}' can be NULL, which {type.ToDisplayString()} cannot hold. Add a '?'.";
            context.ReportDiagnostic(Diagnostic.Create(SqlRules.Doubtful, _sql.Locate(column.Span, out _), message));
        }
    }

    /// <summary>Says whether the column may fit. SQLite and MySQL read a number from text and the reverse, so there any does.</summary>
    private bool CheckType(CheckedStatement statement, ResultColumn column, ValueFamily wanted, string reader)
    {
        if (schema.Dialect != "postgres" || !ValueFamilies.Differ(ValueFamilies.Of(column.Type), wanted) || MayDiffer(statement))
        {
            return true;
        }

        var place = _sql.Locate(column.Span, out _);
        context.ReportDiagnostic(Diagnostic.Create(SqlRules.Unreadable, place, column.Name, column.Type.Spelling, reader));
        return false;
    }

    private Column? Find(QualifiedName table, string column) => schema.Compilation.Catalog.Relations
        .FirstOrDefault(each => each.Name == table)?.Columns.FirstOrDefault(each => each.Name == column);

    /// <summary>A converter may store a <c>numeric</c> as its text.</summary>
    private ValueFamily FamilyOf(ColumnFacts column) =>
        Find(new(column.Table.FullName.Schema, column.Table.Name), column.Name) is { Type: { Kind: not TypeKind.Domain } type }
        && type.Name.Name != "numeric" ? ValueFamilies.Of(type) : ValueFamily.Other;

    private void CheckRow(CheckedStatement statement, List<ColumnFacts?> wanted, IOperation row, bool isExact)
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
        else if (isExact)
        {
            foreach (var (column, own) in given.Zip(wanted, (column, own) => (column, own)).Where(pair => pair.own is not null))
            {
                CheckType(statement, column, FamilyOf(own!), $"'{own!.Member}'");
            }
        }
    }
}
