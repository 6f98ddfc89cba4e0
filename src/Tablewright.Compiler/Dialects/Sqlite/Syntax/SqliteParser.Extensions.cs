using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Syntax;

// The tables of sqlite-vec, and the calls of SpatiaLite that change tables.
internal sealed partial class SqliteParser
{
    private static readonly HashSet<string> SpatialCommands = Ascii.Words("""
        initspatialmetadata initspatialmetadatafull addgeometrycolumn createspatialindex creatembrcache dropgeotable droptable renametable
        renamecolumn clonetable recovergeometrycolumn
        """);

    private static ColumnDefinition Typed(Name name, string type) => new(name, new(new(name with { Text = type }), name.Span));

    private static ColumnDefinition With(ColumnDefinition column, ConstraintKind kind) =>
        column.With(ConstraintDefinition.On(kind, null, column.Name));

    /// <summary>A table without a key of its own has a column that is named rowid.</summary>
    private List<ColumnDefinition> ParseVectorColumns(Name table)
    {
        List<ColumnDefinition> columns = [.. ParenthesizedList(ParseVectorColumn).NotNull()];
        if (!columns.Exists(column => column.Constraints.Any(key => key.Kind == ConstraintKind.PrimaryKey)))
        {
            columns.Insert(0, With(Typed(table with { Text = "rowid" }, "integer"), ConstraintKind.PrimaryKey));
        }

        ColumnDefinition Hidden(string name, string type) => Typed(table with { Text = name }, type) with { IsHidden = true };
        return [.. columns, Hidden("distance", "real"), Hidden("k", "integer")];
    }

    /// <summary>Only auxiliary columns and partition keys take NULL. Returns null for an option.</summary>
    private ColumnDefinition? ParseVectorColumn()
    {
        if (At(")") || Peek(1).Key == "=")
        {
            SkipUntil(",", ")");
            return null;
        }

        var isAuxiliary = Accept("+");
        var name = ParseLabel("a column name");
        var type = ParseLabel("a type");

        // The lexer takes the brackets around the dimensions for the quotes of a name.
        var dimensions = Current.Kind == TokenKind.QuotedName ? Ascii.ToInteger(Advance().Value.Trim()) : null;
        var column = Typed(name, (Ascii.ToLower(type.Text), dimensions) switch
        {
            ("float" or "float32" or "f32", { } count) => FormattableString.Invariant($"float[{count}]"),
            ("int8" or "i8", { } count) => FormattableString.Invariant($"int8[{count}]"),
            ("bit", { } count) => FormattableString.Invariant($"bit[{count}]"),
            ("int" or "integer" or "int64" or "integer64", null) => "integer",
            ("float" or "double" or "float64" or "f64", null) => "real",
            ("bool" or "boolean", null) => "boolean",
            ("text" or "blob", null) => Ascii.ToLower(type.Text),
            _ => throw new SchemaException(
                SchemaRules.Rejected,
                $"A vec0 table has no type '{type}'. Use float[N], int8[N], bit[N], integer, float, boolean, text or blob.",
                type.Span),
        });
        var role = AcceptAny("primary key", "partition key");
        SkipUntil(",", ")");
        return role == "primary key" ? With(column, ConstraintKind.PrimaryKey)
            : role is null && !isAuxiliary ? With(column, ConstraintKind.NotNull)
            : column;
    }

    /// <summary>Passes over a statement that changes no types, unless it is a query that calls SpatiaLite to change some.</summary>
    private SpatialCalls? ParseHarmless()
    {
        var start = Index;
        PassOver();
        var end = Index;
        var starts = Enumerable.Range(start, TokenAt(start).Key is "select" or "with" ? end - start : 0)
            .Where(index => SpatialCommands.Contains(TokenAt(index).Key) && TokenAt(index + 1).Key == "(");
        List<Call> calls = [];
        foreach (var index in starts)
        {
            Index = index;
            var name = new ObjectName(ParseLabel());
            calls.Add((TryParse(() => ParseCall(name)) ?? new(name, [new(new UnparsedValue())])) with { Span = SpanFrom(TokenAt(index)) });
        }

        Index = end;
        return calls.Count == 0 ? null : new(calls);
    }
}
