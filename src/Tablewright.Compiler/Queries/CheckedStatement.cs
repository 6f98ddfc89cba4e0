using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Queries;

/// <summary>What is known of one statement. It compares by value, and its spans are those of the text that was checked.</summary>
internal sealed record CheckedStatement
{
    /// <summary>Its parameters in the order of their numbers.</summary>
    public EquatableArray<QueryParameter> Parameters { get; init; }

    /// <summary>The columns of its result. It has none if it gives no rows.</summary>
    public EquatableArray<ResultColumn> Columns { get; init; }

    /// <summary>The runs of <see cref="Columns"/> that are all the columns of one table or view.</summary>
    public EquatableArray<WholeTable> Tables { get; init; }

    /// <summary>What to send, without the semicolon.</summary>
    public EquatableArray<SqlPiece> Sql { get; init; }

    public StatementKind Kind { get; init; }

    /// <summary>It changes rows, and is neither an insert of one row nor an update or delete that fixes a whole key.</summary>
    public bool MayWriteSeveral { get; init; }

    /// <summary>Whether it may change anything or lock rows, itself or through a routine.</summary>
    public bool MayWrite { get; init; }

    /// <summary>The places where it names a table or a column of one.</summary>
    public EquatableArray<NameUse> Names { get; init; }

    /// <summary>The name that was not found, if that is its fault.</summary>
    public MissingName? Missing { get; init; }

    public EquatableArray<SchemaDiagnostic> Diagnostics { get; init; }

    /// <summary>If it has, only <see cref="Diagnostics"/>, <see cref="Names"/> and <see cref="Missing"/> are filled.</summary>
    public bool HasErrors => Diagnostics.Any(diagnostic => diagnostic.Rule.IsError);
}

/// <summary>What a statement is, after any WITH.</summary>
internal enum StatementKind
{
    Select,

    /// <summary>INSERT, UPDATE, DELETE or MERGE.</summary>
    Write,
    Other,
}

/// <summary>A column of a table or view, as the <see cref="Catalog"/> names it.</summary>
internal sealed record TableColumn(QualifiedName Table, string Column);

/// <param name="Name">Its name without its sign, as it is first written; null for <c>$1</c> and <c>?</c>.</param>
/// <param name="Number">Its number, from 1.</param>
/// <param name="Type">Its type; for a list, that of an item. A warning says so if it is unknown.</param>
internal sealed record QueryParameter(string? Name, int Number, DataType Type)
{
    /// <summary>For a list, that the list itself may be null. Its items never are.</summary>
    public bool IsNullable { get; init; }

    public bool IsList { get; init; }

    /// <summary>The column that it is compared with or stored in.</summary>
    public TableColumn? Column { get; init; }

    /// <summary>All the columns that it is compared with or stored in, whatever their types.</summary>
    public EquatableArray<TableColumn> MetColumns { get; init; }

    /// <summary>A name for one that has none: that of its column, or <c>limit</c> or <c>offset</c>. Two may have the same.</summary>
    public string? SuggestedName { get; init; }

    public EquatableArray<Span> Places { get; init; }
}

/// <param name="Name">Its name, without a <c>!</c> or <c>?</c> at the end.</param>
/// <param name="Type">Its type. A warning says so if it is unknown.</param>
/// <param name="IsNullable">Whether a null could not be ruled out.</param>
/// <param name="Span">Where its value or star stands.</param>
internal sealed record ResultColumn(string Name, DataType Type, bool IsNullable, Span Span)
{
    /// <summary>The column whose values it gives unchanged.</summary>
    public TableColumn? Column { get; init; }

    /// <summary>It is an array that the statement makes of values that may be null.</summary>
    public bool HoldsNulls { get; init; }
}

/// <summary>Result columns that are those of a table, all of them and in their order.</summary>
/// <param name="Table">The table or view.</param>
/// <param name="Name">Its alias in the query, or else its name.</param>
/// <param name="Start">The index of the first column.</param>
/// <param name="Count">How many there are.</param>
internal sealed record WholeTable(QualifiedName Table, string Name, int Start, int Count)
{
    /// <summary>It is written as <c>sqlc.embed(t)</c>, and not with a star.</summary>
    public bool IsEmbedded { get; init; }

    /// <summary>A column that the table never has a null in may be null here, as on the far side of an outer join.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>How a parameter stands in the SQL.</summary>
internal enum ListForm
{
    /// <summary>It is one value, which may be an array.</summary>
    None,

    /// <summary>It is all that stands in <c>IN (...)</c>. Its piece stands for that word, any NOT and the parentheses too.</summary>
    In,

    /// <summary>It is a list that is sent as one array, as in <c>= ANY(...)</c>.</summary>
    Array,
}

/// <summary>A part of the SQL to send: text, a parameter or a mark.</summary>
/// <param name="Text">The text, which is empty for a parameter.</param>
/// <param name="Parameter">The index in <see cref="CheckedStatement.Parameters"/>, or -1 for text.</param>
/// <param name="Form">How the parameter stands there.</param>
internal sealed record SqlPiece(string Text, int Parameter = -1, ListForm Form = ListForm.None)
{
    public PieceMark Mark { get; init; }

    /// <summary>It stands for <c>NOT IN (...)</c>.</summary>
    public bool IsNegated { get; init; }

    /// <summary>The index of the result column whose value starts or ends here, or -1.</summary>
    public int Column { get; init; } = -1;
}

/// <summary>A place at which whoever sends the SQL may have to add to it.</summary>
internal enum PieceMark
{
    None,

    /// <summary>Before the name of one of the schema's objects, in the place of any qualifier. The text is its schema, unquoted.</summary>
    Schema,

    /// <summary>The same inside a string that has backslash escapes.</summary>
    SchemaInString,

    /// <summary>The statement may name objects of the schema that the text has, in places that are not known.</summary>
    FixedSchema,

    /// <summary>Before the SELECT, INSERT or the like, after any WITH.</summary>
    Body,

    /// <summary>Before a value of the outermost SELECT or RETURNING, or of each side of a UNION. An unspelled star has none.</summary>
    ItemStart,

    /// <summary>After that value, and before its alias.</summary>
    ItemEnd,

    /// <summary>After the last of those values and its alias.</summary>
    ItemsEnd,
}

/// <summary>A place that names a table or, with <paramref name="Column"/>, one of its columns.</summary>
internal sealed record NameUse(Span Span, QualifiedName Table, string? Column);

/// <summary>A name that stands for nothing.</summary>
/// <param name="Span">Where it stands, without any qualifier.</param>
/// <param name="Name">Its text, as the engine would store it.</param>
/// <param name="IsTable">Whether a table was sought, rather than a column.</param>
/// <param name="RenamedTo">The present name of a table, or of a column of the statement's tables, that had this name.</param>
internal sealed record MissingName(Span Span, string Name, bool IsTable, string? RenamedTo);

/// <summary>The type that a caller gives a parameter, as if it stood in a cast. For a list it is that of an item.</summary>
/// <param name="Name">Its name without the sign, in any letter case, or its number in digits.</param>
/// <param name="Type">The name of the type as the dialect writes it, such as <c>bigint</c> or <c>text[]</c>.</param>
internal sealed record GivenType(string Name, string Type)
{
    /// <summary>Says of all other parameters that the driver sends them with types that are not known, so that they fit anywhere.</summary>
    public static GivenType RestUnknown { get; } = new("", "");
}
