using System.Globalization;
using System.Text;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright.Rendering;

/// <summary>Writes one statement as text. This part keeps the text and the parameters.</summary>
internal sealed partial class SqlWriter
{
    private const int LargestKeptBuffer = 8192;
    private const int MostParametersToScan = 16;

    private static readonly string?[] Placeholders = new string?[64];

    [ThreadStatic]
    private static SqlWriter? s_spare;

    private readonly List<ParameterNode> _parameters = [];
    private readonly List<string> _tablesWithoutSchema = [];
    private IReadOnlyDictionary<string, string>? _schemaMap;
    private object?[]? _arguments;
    private Dictionary<ParameterNode, int>? _parameterIndexes;
    private StringBuilder _text = new(1024);
    private Observing.QueryNotes? _notes;
    private TypedColumns _typedColumns;
    private Level _level;
    private bool _isWrite;

    private SqlWriter()
    {
    }

    public Dialect Dialect { get; private set; } = null!;

    public bool SelectsStream { get; set; }

    /// <param name="statement">What to render.</param>
    /// <param name="db">The database that it is for.</param>
    /// <param name="arguments">The arguments of a compiled query. The text depends only on which of them are null.</param>
    public static RenderedSql Render(StatementNode statement, Database db, object?[]? arguments = null)
    {
        var notes = db.Doctor is null ? null : new Observing.QueryNotes(statement);
        var writer = s_spare ?? new();
        s_spare = null;
        (writer.Dialect, writer._schemaMap, writer._arguments, writer._notes) = (db.Dialect, db.SchemaMap, arguments, notes);
        (writer._typedColumns, writer._scope.Dialect) = (new(statement, db.Dialect), db.Dialect);
        writer.WriteStatement(statement, FieldUse.Sent);
        if (writer._commonTables?.Exists(writer.HidesTable) == true)
        {
            // Now that all tables are known, the common ones can get names that hide none of them.
            writer.StartOver();
            writer.WriteStatement(statement, FieldUse.Sent);
        }

        writer.InsertWith(0);
        QueryChecks.CheckParameterCount(writer._parameters.Count, db.Dialect);
        var rendered = new RenderedSql(db.Dialect, SqlTexts.Of(writer._text), [.. writer._parameters], writer._isWrite)
        {
            Arguments = arguments,
            Notes = notes,
            Statement = statement,
            IsSequential = writer.SelectsStream && statement is SelectNode select && StreamType.AreReadInOrder(select.Fields, db.Dialect),
        };
        if (rendered.Text.Length <= LargestKeptBuffer)
        {
            writer.StartOver();
            writer._tablesWithoutSchema.Clear();
            (writer._schemaMap, writer._arguments, writer._typedColumns, s_spare) = (null, null, default, writer);
        }

        return rendered;
    }

    /// <summary>The placeholder of the parameter at an index.</summary>
    public static string Placeholder(int index) =>
        index < Placeholders.Length ? Placeholders[index] ??= NewPlaceholder(index) : NewPlaceholder(index);

    public SqlWriter Write(string sql)
    {
        _text.Append(sql);
        return this;
    }

    /// <summary>Writes a quoted name, in the schema that stands in for the declared one.</summary>
    public SqlWriter WriteName(string? schema, string name)
    {
        if (schema is not null)
        {
            WriteName(ActualSchema(schema)).Write(".");
        }

        return WriteName(name);
    }

    public SqlWriter WriteName(string name)
    {
        var quote = Dialect.Quote;
        _text.Append(quote).Append(name.Length == 0 || name.AsSpan().ContainsAny(quote, '\0') ? Escape(name, quote) : name).Append(quote);
        return this;

        static string Escape(string name, char quote) => name.Length == 0 || name.Contains('\0', StringComparison.Ordinal)
            ? throw new InvalidQueryException("A name cannot be empty or hold a NUL character.")
            : name.Replace($"{quote}", $"{quote}{quote}", StringComparison.Ordinal);
    }

    /// <summary>Writes the items with commas between them.</summary>
    public SqlWriter WriteList<T>(IReadOnlyList<T> items, Action<SqlWriter, T> write)
    {
        for (var i = 0; i < items.Count; i++)
        {
            write(i == 0 ? this : Write(", "), items[i]);
        }

        return this;
    }

    private static string NewPlaceholder(int index) => "$" + (index + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>Forgets what has been written, but not which tables it named.</summary>
    private void StartOver()
    {
        _text.Clear();
        _parameters.Clear();
        (_parameterIndexes, _commonTables, _commonDefinitions, _notes, _isWrite, SelectsStream) = (null, null, null, null, false, false);
        _defersCommonTables = false;
    }

    private void WriteName(NameNode name)
    {
        var start = _text.Length;
        WriteName(name.Schema, name.Name);
        if (name.IsValue)
        {
            var quoted = _text.ToString(start, _text.Length - start);
            _text.Length = start;
            WriteParameter(new ValueNode<string>(quoted, Dialect.FindType<string>()!));
        }
    }

    public SqlWriter WriteList(IReadOnlyList<Node> nodes) => WriteList(nodes, static (sql, node) => sql.Write(node));

    private void WriteClause(string keyword, Node? node)
    {
        if (node is not null)
        {
            Write(keyword).WriteLoosely(node);
        }
    }

    /// <summary>A node that is written twice is one parameter, by which the engine sees that two expressions are the same.</summary>
    private void WriteParameter(ParameterNode parameter)
    {
        if (_level.WritesLiterals)
        {
            WriteLiteral(parameter);
            return;
        }

        var index = _parameterIndexes?.GetValueOrDefault(parameter, -1) ?? _parameters.IndexOf(parameter);
        if (index < 0)
        {
            index = _parameters.Count;
            _parameters.Add(parameter);
            _parameterIndexes?.Add(parameter, index);
            if (index == MostParametersToScan)
            {
                _parameterIndexes = _parameters.Index().ToDictionary(known => known.Item, known => known.Index);
            }
        }

        Dialect.WriteParameter(this, Placeholder(index), parameter);
    }

    private void WriteLiteral(ParameterNode parameter)
    {
        QueryChecks.CheckLiteral(parameter);
        if (parameter.IsNull(null))
        {
            Write("NULL");
            return;
        }

        Dialect.WriteLiteral(this, parameter);
    }

    /// <summary>What holds for the expressions of the statement being written, but not for its subqueries.</summary>
    private record struct Level
    {
        public FieldUse Use { get; init; }

        /// <inheritdoc cref="DerivedNode.HasOtherNames"/>
        public bool HasOtherNames { get; init; }

        /// <summary>The expression is read as a type that has no null.</summary>
        public bool NeedsValue { get; set; }

        /// <summary>The statement's columns go to an expression, to which NULL is a value like any other.</summary>
        public bool TakesNulls { get; set; }

        /// <summary>Values go in the text, as the condition of a partial index needs.</summary>
        public bool WritesLiterals { get; set; }

        /// <summary>The query, if it has keys that its other expressions must repeat exactly.</summary>
        public SelectNode? Keyed { get; set; }

        /// <summary>The statement's WHERE.</summary>
        public Node? Filter { get; set; }

        /// <summary>The table whose columns cannot be qualified.</summary>
        public TableNode? BareTable { get; set; }

        /// <summary>The table of an upsert, whose excluded row can be read.</summary>
        public TableNode? Upserted { get; set; }
    }
}
