using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

/// <summary>A binder of any dialect, as the checker of statements sees it.</summary>
internal interface IStatementBinder
{
    /// <summary>Checks the statement as the engine would, and fills in the facts. It throws at the first error.</summary>
    IReadOnlyList<BoundColumn<DataType>> BindStatement(Statement statement, StatementFacts facts);
}

/// <summary>A column of a table or view, by name.</summary>
internal sealed record StoredColumn(QualifiedName Table, string Name)
{
    /// <summary>PostgreSQL's functions give the value of a <c>varchar</c> unchanged, but as a <c>text</c>.</summary>
    public static bool BecomesText(DataType stored, DataType given) => stored.Name.Name == "varchar" && given.Name.Name == "text";
}

/// <summary>The part of a test from its NOT or IN to its closing parenthesis.</summary>
internal sealed record InList(Span Span, bool IsNegated)
{
    /// <summary>Where the whole test starts, if it needs parentheses: after another comparison, <c>= ANY</c> cannot stand for IN.</summary>
    public int? EnclosedFrom { get; init; }
}

/// <summary>What has been learned of a parameter from all the places where it stands.</summary>
internal sealed class StatementParameter(string? name, int number)
{
    public string? Name { get; } = name;

    public int Number { get; } = number;

    public List<Span> Places { get; } = [];

    /// <summary>It is written as <c>sqlc.slice(name)</c>.</summary>
    public bool IsSlice { get; set; }

    /// <summary>It is all that stands in <c>ANY(...)</c> or <c>ALL(...)</c>, but for a cast.</summary>
    public bool IsQuantified { get; set; }

    /// <summary>The statement says that it may be null, or tests whether it is.</summary>
    public bool ExpectsNull { get; set; }

    public bool FillsNullable { get; set; }

    public bool FillsNotNull { get; set; }

    public bool IsNullable => ExpectsNull || (FillsNullable && !FillsNotNull);

    public TypeName? GivenType { get; set; }

    /// <summary>It is sent with a type, but which is not known.</summary>
    public bool HasUnknownType { get; set; }

    public DataType Type { get; set; } = DataType.Unknown;

    /// <summary>The column that it is compared with or stored in.</summary>
    public StoredColumn? Column { get; set; }

    /// <summary>All the columns that it is compared with or stored in.</summary>
    public List<StoredColumn> MetColumns { get; } = [];

    /// <summary>Its type is whichever that column has.</summary>
    public bool HasTypeOfColumn { get; set; }

    public string? SuggestedName { get; set; }

    public override string ToString() => Name is null ? FormattableString.Invariant($"{Number}") : $"'{Name}'";
}

/// <summary>What the binder is told of a statement that a program sends, and what it finds beside the columns.</summary>
/// <param name="source">The statement's text.</param>
/// <param name="tokens">Its tokens.</param>
/// <param name="parameters">Its parameters.</param>
/// <param name="declaredFunctions">The functions that the user says exist, in any letter case.</param>
internal sealed class StatementFacts(
    SourceText source, IReadOnlyList<Token> tokens, IReadOnlyList<StatementParameter> parameters, ISet<string> declaredFunctions)
{
    /// <summary>
    /// How the name starts that a caller writes in the place of a table that it does not know. That table has any column.
    /// </summary>
    public const string AnyTable = "tablewright_any_table";

    private readonly Dictionary<Span, StatementParameter> _byPlace =
        parameters.SelectMany(parameter => parameter.Places.Select(place => (place, parameter)))
            .ToDictionary(use => use.place, use => use.parameter);

    public SourceText Source { get; } = source;

    public IReadOnlyList<Token> Tokens { get; } = tokens;

    public IReadOnlyList<StatementParameter> Parameters { get; } = parameters;

    public ISet<string> DeclaredFunctions { get; } = declaredFunctions;

    /// <summary>The places where a parameter is all that stands in <c>IN (...)</c>.</summary>
    public Dictionary<Span, InList> Lists { get; } = [];

    /// <summary>The SQL of the columns that each star stands for.</summary>
    public Dictionary<Span, IReadOnlyList<string>> Stars { get; } = [];

    /// <summary>The places of parameters that need a cast, each with the schema of its type if that is the user's.</summary>
    public Dictionary<Span, (string? Schema, string Type)> Casts { get; } = [];

    /// <summary>Where the schema of one of the user's objects is or could be written, and which it is.</summary>
    public Dictionary<Span, string> Qualifiers { get; } = [];

    /// <summary>The strings that name a relation, each with its schema and its name as SQL.</summary>
    public Dictionary<Span, (string Schema, string Name)> NamesInStrings { get; } = [];

    /// <summary>The schemas of objects that it may name where no other schema can be put.</summary>
    public SortedSet<string> FixedSchemas { get; } = new(StringComparer.Ordinal);

    /// <summary>The table, and perhaps the column, that is named at each place.</summary>
    public Dictionary<Span, (QualifiedName Table, string? Column)> Names { get; } = [];

    /// <summary>Where <c>sqlc.embed</c> stands.</summary>
    public HashSet<Span> Embeds { get; } = [];

    public List<SchemaDiagnostic> Warnings { get; } = [];

    public bool MayWrite { get; set; }

    public bool MayWriteSeveral { get; set; }

    /// <summary>It uses something that is not known, so a missing type may be no fault of the statement.</summary>
    public bool HasGaps { get; set; }

    /// <summary>The parameter that an expression is, or null for any other value and for a variable.</summary>
    public StatementParameter? ParameterOf(Expression? value) => value is ParameterReference written ? _byPlace.Find(written.Place) : null;

    public void Warn(SchemaRule rule, string message, Span at) => Warnings.Add(new(rule, message, Source.Locate(at)));
}
