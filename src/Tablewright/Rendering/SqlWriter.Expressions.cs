using Tablewright.Tree;
using static Tablewright.Rendering.SourceScope;

namespace Tablewright.Rendering;

// Expressions. Each is written as one operand, so no rule of precedence, on which the engines differ, is relied on.
internal sealed partial class SqlWriter
{
    /// <summary>SQLite limits the depth of an expression, so a longer chain of AND or OR is written in groups.</summary>
    private const int LongestChain = 64;

    private Equivalence SameInScope => field ??= new((a, b) => a.Is(b) && _scope.IndexOf(a) == _scope.IndexOf(b));

    public SqlWriter Write(Node node)
    {
        NodeWalk.EnsureStack();
        node = _level.Keyed is { } select && node is not (ColumnNode or ParameterNode or OrNullNode) ? AsKeyOf(select, node) : node;
        switch (node is ColumnNode or ParameterNode or CallNode { Call.Fit: not null } ? node : Dialect.Adapt(node, this))
        {
            case ColumnNode column:
                WriteColumn(column);
                break;
            case ParameterNode parameter:
                WriteParameter(parameter);
                break;
            case BinaryNode binary:
                _notes?.Check(binary, _arguments);
                WriteBinary(binary);
                break;
            case FunctionNode function:
                WriteFunction(function);
                break;
            case OrNullNode wrapper:
                WriteLoosely(wrapper.Value);
                break;
            case CastNode cast:
                Write("CAST(").Write(cast.Value).Write(" AS ");
                cast.Type.WriteName(this);
                Write(")");
                break;
            case CaseNode choice:
                WriteCase(choice);
                break;
            case CallNode { Call: { Fit: { } fit } call }:
                Write(fit.Of(new CallNode(call with { Fit = null })));
                break;
            case CallNode call:
                WriteCall(Dialect.Adapt(call.Call));
                break;
            case SubqueryNode subquery:
                Write("(").WriteStatement(subquery.Query, FieldUse.Tested).Write(")");
                break;
            case NestedNode nested:
                WriteNested(nested.Rows);
                break;
            case NestedFieldNode field:
                WriteNestedField(field.Field);
                break;
            case FragmentNode fragment:
                WriteFragment(fragment);
                break;
            case NameNode name:
                WriteName(name);
                break;
        }

        return this;
    }

    /// <summary>Writes a node whose NULL does no harm.</summary>
    private SqlWriter WriteLoosely(Node node)
    {
        var needsValue = _level.NeedsValue;
        _level.NeedsValue = false;
        Write(node);
        _level.NeedsValue = needsValue;
        return this;
    }

    /// <summary>The key of the query that the node repeats, so that both get the same placeholders; or else the node.</summary>
    private Node AsKeyOf(SelectNode select, Node node)
    {
        var keys = select.GroupBy.Concat(select.Rollup).Concat(select.DistinctOn)
            .Concat(select.IsDistinct ? select.Fields.Select(field => field.Node) : []);
        return keys.Select(OrNullNode.Unwrap).FirstOrDefault(key => SameInScope.AreOne(key, node)) ?? node;
    }

    /// <summary>A value is a key only where it stands alone, as a field or a sort key.</summary>
    private Node ValueAsKey(Node node) =>
        _level.Keyed is { } select && OrNullNode.Unwrap(node) is ParameterNode ? AsKeyOf(select, node) : node;

    private void WriteBinary(BinaryNode binary)
    {
        if (binary.Symbol is "AND" or "OR"
            && (binary.Left is BinaryNode { Symbol: "AND" or "OR" } || binary.Right is BinaryNode { Symbol: "AND" or "OR" }))
        {
            var operands = NodeWalk.Operands(binary, binary.Symbol);
            WriteChain(binary.Symbol, operands, 0, operands.Count);
        }
        else if (binary.Symbol is "=" or "<>" && (IsNullValue(binary.Right) || IsNullValue(binary.Left)))
        {
            Write((binary.Symbol == "=" ? Functions.IsNull : Functions.IsNotNull).Of(
                IsNullValue(binary.Right) ? binary.Left : binary.Right));
        }
        else if (binary.Symbol is "=" or "<>" && !_level.WritesLiterals && Dialect.Equality(binary) is { } own)
        {
            Write(own);
        }
        else
        {
            Write("(").Write(binary.Left).Write(" ").Write(binary.Symbol).Write(" ").Write(binary.Right).Write(")");
        }
    }

    public bool IsNullValue(Node node) => OrNullNode.Unwrap(node) is ParameterNode parameter && parameter.IsNull(_arguments);

    private void WriteChain(string symbol, List<Node> operands, int start, int count)
    {
        var step = (count + LongestChain - 1) / LongestChain;
        Write("(");
        for (var i = 0; i < count; i += step)
        {
            if (i > 0)
            {
                Write(" ").Write(symbol).Write(" ");
            }

            if (step == 1)
            {
                Write(operands[start + i]);
            }
            else
            {
                WriteChain(symbol, operands, start + i, Math.Min(step, count - i));
            }
        }

        Write(")");
    }

    private void WriteFunction(FunctionNode call)
    {
        var (function, arguments) = (call.Function, call.Arguments);
        if (ReferenceEquals(function, Functions.Excluded))
        {
            WriteExcluded((ColumnNode)arguments[0]);
            return;
        }

        if (_level.WritesLiterals && arguments is [var tested, ParameterNode { IsList: true } list])
        {
            Write("(").Write(tested).Write(" IN (").WriteList([.. list.Items()]).Write("))");
            return;
        }

        _isWrite |= function.IsWrite;
        var template =
            (Dialect.TemplateOf(function) ?? throw new InvalidQueryException($"{Dialect.Name} has no {function.Name}.")).AsSpan();
        while (template.IndexOf('{') is >= 0 and var hole)
        {
            _text.Append(template[..hole]);
            var (first, last) = template[hole + 1] == '*'
                ? (0, arguments.Length - 1)
                : (template[hole + 1] - '0', template[hole + 1] - '0');
            for (var i = first; i <= last; i++)
            {
                var passesNull = function.Nulls == NullRule.Strict || (function.Nulls == NullRule.Fallback && i == arguments.Length - 1);
                Write(i > first ? ", " : "").WriteArgument(arguments[i], passesNull);
            }

            template = template[(hole + 3)..];
        }

        _text.Append(template);
    }

    private SqlWriter WriteArgument(Node argument, bool passesNull) => passesNull ? Write(argument) : WriteLoosely(argument);

    private void WriteExcluded(ColumnNode column)
    {
        QueryChecks.CheckExcluded(column, _level.Upserted);
        Dialect.WriteExcluded(this, column.Name);
    }

    private void WriteCase(CaseNode choice)
    {
        Write("CASE");
        for (var i = 0; i < choice.Conditions.Length; i++)
        {
            Write(" WHEN ").WriteLoosely(choice.Conditions[i]).Write(" THEN ").Write(choice.Results[i]);
        }

        Write(" ELSE ").Write(choice.Results[^1]).Write(" END");
    }

    private void WriteNested(DerivedNode rows)
    {
        var (outer, joins) = (_level, new JoinNode[] { new(rows) });
        _level = default;
        var start = _scope.Enter(joins);
        Dialect.WriteNested(this, rows, () => Write(" FROM ").WriteFrom(joins, start));
        _scope.Leave(start);
        _level = outer;
    }

    private void WriteFragment(FragmentNode fragment)
    {
        // The tables that the text names are in scope for all of it, wherever they stand.
        List<JoinNode> sources = [];
        foreach (var source in fragment.Holes.OfType<SourceNode>())
        {
            if (!sources.Exists(known => known.Source == source || (fragment.IsOpaque && SameName(known.Source.Name, source.Name))))
            {
                sources.Add(new(source));
            }
        }

        var start = _scope.Enter([.. sources]);
        _isWrite |= fragment.IsWrite;
        Write(fragment.IsExpression ? "(" : "");
        for (var i = 0; i < fragment.Texts.Length; i++)
        {
            Write(fragment.Texts[i]);
            switch (i < fragment.Holes.Length ? fragment.Holes[i] : null)
            {
                case SourceNode source:
                    WriteSource(source, _scope.AliasAt(Math.Max(_scope.IndexOf(source, start), start)));
                    break;
                case SortKey key:
                    WriteSortKey(key);
                    break;
                case Node node:
                    WriteLoosely(node);
                    break;
            }
        }

        // A comment at the end of the text must not swallow what follows.
        Write(!fragment.IsExpression ? "" : fragment.Texts[^1].Contains("--", StringComparison.Ordinal) ? "\n)" : ")");
        _scope.Leave(start);
    }
}
