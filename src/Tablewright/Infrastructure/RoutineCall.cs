using System.ComponentModel;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright.Infrastructure;

/// <summary>Builds the call of a function or procedure, argument by argument. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RoutineCall(string? schema, string name)
{
    private readonly List<string> _texts = [""];
    private readonly List<object> _holes = [new NameNode(schema, name)];
    private readonly Dictionary<string, Node> _named = [];
    private bool _hasGap;
    private bool _onlyReads;

    internal string Name => name;

    /// <summary>Says that the routine changes nothing. Any other call counts as a write.</summary>
    public RoutineCall OnlyReads()
    {
        _onlyReads = true;
        return this;
    }

    /// <summary>Adds an argument.</summary>
    public RoutineCall With<T>(string? parameter, Argument<T> argument, SqlType<T> type, bool isVariadic = false) =>
        Add(parameter, argument.Bind(type), type, isVariadic);

    /// <summary>Adds an argument.</summary>
    public RoutineCall With<T>(string? parameter, ValueArgument<T> argument, SqlType<T> type)
        where T : struct => With(parameter, argument.Nullable, type.OrNull());

    /// <summary>Adds the place of a procedure's OUT parameter.</summary>
    public RoutineCall WithOutput<T>(string? parameter, SqlType<T> type) =>
        Add(parameter, new ValueNode<T>(default, type), type, isVariadic: false);

    /// <summary>The call as an expression.</summary>
    public Expr<T> Scalar<T>(SqlType<T> type) => new(ToNode(""), type);

    /// <summary>The call of a function that returns nothing.</summary>
    public Command Perform() => new PlainCommand(ToNode("SELECT "));

    /// <summary>The call of a procedure without outputs.</summary>
    public Command Call() => new PlainCommand(ToNode("CALL "));

    /// <summary>The call of a procedure, whose outputs are the columns of one row.</summary>
    public Query<TRow> Call<TRow>(Table<TRow> outputs)
        where TRow : class => new FinishedQuery<TRow>(outputs, new PlainStatement(ToNode("CALL "))
        {
            Outputs = [.. from column in ((ITable)outputs).AllColumns
                          where _named.ContainsKey(column.Name)
                          select (_named[column.Name], (IExpr)column)],
        });

    internal FragmentNode ToNode(string verb) =>
        new([verb, .. _texts.Skip(1), _holes.Count == 1 ? "()" : ")"], [.. _holes], isExpression: false) { IsWrite = !_onlyReads };

    // The cast picks the overload. After an argument that is left out, the others go by name.
    private RoutineCall Add(string? parameter, Node? value, SqlType type, bool isVariadic)
    {
        if (value is null)
        {
            _hasGap = true;
            return this;
        }

        _texts.Add((_holes.Count == 1 ? "(" : ", ") + (isVariadic ? "VARIADIC " : ""));
        if (_hasGap)
        {
            _holes.Add(new NameNode(null, parameter ?? throw new InvalidQueryException(
                $"A parameter of '{name}' has no name, so the arguments before it cannot be left out.")));
            _texts.Add(" => ");
        }

        _holes.Add(_named[parameter ?? ""] = new CastNode(value, type));
        return this;
    }
}
