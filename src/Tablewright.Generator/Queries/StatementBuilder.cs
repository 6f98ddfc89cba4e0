using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Mapping;
using Tablewright.Generator.Model;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Queries;

/// <summary>A parameter of a statement, as C# has to give it.</summary>
/// <param name="Type">The type of its value, or of each item of a list, without null.</param>
/// <param name="IsList">Whether it takes any number of values.</param>
/// <param name="IsNullable">Whether the value, or the whole list, may be null.</param>
internal sealed record Input(string Type, bool IsList, bool IsNullable)
{
    public string DeclaredType => (IsList ? $"global::System.Collections.Generic.IEnumerable<{Type}>" : Type) + (IsNullable ? "?" : "");

    /// <summary>A list is copied, since a query is a value that does not change.</summary>
    /// <param name="value">The expression for the value or the items.</param>
    /// <param name="nullable">The variable that it comes from, if that can be null.</param>
    public string ArgumentFrom(string value, string? nullable) => !IsList ? value
        : (nullable is null ? "" : $"{nullable} is null ? null : ") + $"global::System.Linq.Enumerable.ToArray({value})";
}

/// <summary>A column of a result, or the record of <c>sqlc.embed</c>. Two are different even if they look the same.</summary>
internal sealed class ResultValue(string name, RowReading reading, string sql, Span span)
{
    public string Name => name;

    public RowReading Reading => reading;

    /// <summary>What it is in SQL, for a tooltip.</summary>
    public string Sql => sql;

    public Span Span => span;
}

/// <summary>Describes the parameters and the columns of one statement to the runtime. Each is to be added once, and in its order.</summary>
internal sealed class StatementBuilder(QuerySchema schema, CheckedStatement statement, Func<Span, SourceLocation> locate)
{
    private readonly List<string> _steps = [];

    public QuerySchema Schema => schema;

    public CheckedStatement Statement => statement;

    public List<SchemaDiagnostic> Diagnostics { get; } = [];

    /// <summary>A function that returns nothing still gives a column.</summary>
    public bool HasRows => statement.Columns is not ([] or [{ Type: { Kind: TypeKind.BuiltIn, Name.Name: "void" } }]);

    public void Report(SchemaRule rule, string message, Span span) => Diagnostics.Add(new(rule, message, locate(span)));

    public Input AddParameter(int index)
    {
        var parameter = statement.Parameters[index];
        var type = Map(parameter.Type, parameter.Column, parameter.Places[0]);
        RequireOneConversion(parameter);
        if (statement.Sql.Any(piece => piece.Parameter == index && piece.Form == ListForm.In))
        {
            _steps.Add($"sql.List({type.Mapping});");
            return new(type.Name, IsList: true, IsNullable: false);
        }

        var sent = parameter.IsList ? new(type.Name + "[]", $"{Infrastructure}PostgresTypes.Array({type.Mapping})") : type;
        _steps.Add($"sql.Parameter({(parameter.IsNullable ? sent.OrNull() : sent).Mapping});");
        return new(type.Name, parameter.IsList, parameter.IsNullable);
    }

    public RowReading AddColumn(int index)
    {
        var column = statement.Columns[index];
        var type = column is { HoldsNulls: true, Type.Element: { } item }
            ? ArrayWithNulls(Map(item, null, column.Span))
            : Map(column.Type, column.Column, column.Span);
        type = column.IsNullable ? type.OrNull() : type;
        _steps.Add($"var c{index} = sql.Column({Literal(column.Name)}, {type.Mapping}, {(column.IsNullable ? "true" : "false")});");
        return new(type.Name, $"row.Read(c{index})");
    }

    public RowReading AddRecord(WholeTable columns, GeneratedTable table)
    {
        _steps.Add($"var t{columns.Start} = sql.Record{(columns.IsOptional ? "OrNull" : "")}({table.Instance});");
        return new(table.Record + (columns.IsOptional ? "?" : ""), $"t{columns.Start}(row)");
    }

    /// <summary>Adds all columns. An embedded record is named after its table, or after its alias if the table is embedded twice.</summary>
    public List<ResultValue> AddValues()
    {
        var embedded = statement.Tables.Where(table => table.IsEmbedded).ToList();
        List<ResultValue> values = [];
        for (var index = 0; index < statement.Columns.Count; index++)
        {
            var column = statement.Columns[index];
            if (embedded.Find(table => table.Start == index) is { } columns && schema.FindTable(columns.Table) is { } table)
            {
                var name = embedded.Count(other => other.Table.Name == columns.Table.Name) == 1 ? columns.Table.Name : columns.Name;
                values.Add(new(name, AddRecord(columns, table), $"{columns.Name}.*", column.Span));
                index += columns.Count - 1;
                continue;
            }

            var sql = $"{column.Name} {column.Type.Spelling}".TrimEnd() + (column.IsNullable ? "" : " NOT NULL");
            values.Add(new(column.Name, AddColumn(index), sql, column.Span));
        }

        return values;
    }

    /// <summary>The table whose columns are the whole result, if there is one and it has a record.</summary>
    public GeneratedTable? WholeResult() =>
        statement.Tables is [var only] && only.Count == statement.Columns.Count ? schema.FindTable(only.Table) : null;

    /// <summary>Gives null if anything has been reported. The span is that of the whole statement.</summary>
    public BodyModel? Build(string name, Span span, IEnumerable<string> arguments, RowReading? rows)
    {
        if (statement.Sql.Any(piece => piece.Text.Contains(CheckedMarks.Separator)))
        {
            Report(QueryRules.Syntax, "The statement holds a NUL character. Send such text as a parameter.", span);
        }

        if (Diagnostics.Count > 0)
        {
            return null;
        }

        var template = Templates.Of(statement, schema.Dialect, readsRows: rows is not null);
        return new(schema.Dialect, name, template, _steps.ToEquatableArray(), arguments.ToEquatableArray(), rows);
    }

    private static MappedType ArrayWithNulls(MappedType item) =>
        new(item.Name + "?[]", $"{Infrastructure}PostgresTypes.ArrayWithNulls({item.OrNull().Mapping})");

    /// <summary>
    /// A parameter is converted once for all its places. A type of the user's own, such as a typed key, can mean nothing but its stored
    /// value beside a plain column. An amount or a text could mean either.
    /// </summary>
    private void RequireOneConversion(QueryParameter parameter)
    {
        var met = parameter.MetColumns.Select(column => (Column: column, Converter: schema.ConverterOf(column))).ToList();
        if (met.Find(each => each.Converter is not null) is not ({ } converted, { } converter))
        {
            return;
        }

        var isOwnType = converter.Value.Name.StartsWith("global::", StringComparison.Ordinal)
            && !converter.Value.Name.StartsWith("global::System.", StringComparison.Ordinal);
        var (other, _) = met.Find(each => each.Converter is null ? !isOwnType : each.Converter.ClassName != converter.ClassName);
        if (other is not null)
        {
            var message = $"This parameter meets '{converted.Table.Name}.{converted.Column}', which '{converter.ShortName}' converts, "
                + $"and '{other.Table.Name}.{other.Column}', which is stored in another way. Use a parameter for each.";
            Report(CheckedSqlRules.TwoConversions, message, parameter.Places[0]);
        }
    }

    private MappedType Map(DataType type, TableColumn? origin, Span span)
    {
        if (schema.Map(type, origin) is { } mapped)
        {
            return mapped;
        }

        var message = $"No generated table has a column of the type {type.Spelling}, so only the schema's own project can use it. "
            + "Cast it to another type, or move the query there.";
        Report(CheckedSqlRules.HiddenType, message, span);
        return new("object", "");
    }
}
