using Tablewright.Infrastructure;
using Tablewright.Postgres.Values;
using Tablewright.Reading;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright.Postgres.Rendering;

/// <summary>The expressions and statements that PostgreSQL needs in another form, to be right or to use an index.</summary>
internal static class PostgresRewrites
{
    private const string HasOffset = "{0} ~* ':[0-9.]+ *([+-][0-9:]+|[a-z][a-z_/]+|z) *$'";

    private static readonly Function InstantAsText = new("CAST", "(CAST({0} AT TIME ZONE 'UTC' AS text) || '+00')");
    private static readonly Function GuidInOrder = new("CAST", "CAST({0} AS text) COLLATE \"C\"");
    private static readonly Function BytesInOrder = new("encode", "encode({0}, 'hex') COLLATE \"C\"");
    private static readonly Function FromHex = new("decode", "decode({0}, 'hex')");
    private static readonly Function WithoutNulls = new("array_remove", "array_remove({0}, NULL)");
    private static readonly Function IsNotZero = new("CAST", "({0} <> 0)");

    private static readonly Function TextInUtc = new(
        "CAST", $"CASE WHEN {HasOffset} THEN CAST({{0}} AS timestamptz) AT TIME ZONE 'UTC' ELSE CAST({{0}} AS timestamp) END");

    public static Node Adapt(Node node) => node switch
    {
        CastNode { From: { } from } cast => Cast(cast, from),
        CallNode { Call: { Picks: { } picked } call } when picked.Find(PostgresDialect.Instance)?.Innermost is { } type
            && type is NativeType<bool> or NativeType<Guid> or NativeType<byte[]> => Pick(call with { Picks = null }, type),
        CallNode { Call: { Over: not null, Filter: { } filter } call } when IsOfGroup(filter) => WithoutFilter(call),
        FunctionNode { Arguments: [var value, ParameterNode { IsList: true } list] }
            when list.TypeIn(PostgresDialect.Instance).Innermost is IArrayType => EqualsEither(value, list),
        FunctionNode { Arguments: [_, ParameterNode] } search => TextSearches.Adapt(search),
        _ => node,
    };

    /// <summary>A recursive table must have the very same types in its first rows as in all, down to their lengths.</summary>
    public static SetNode WithOneType(SetNode set)
    {
        var (first, step) = (set.Left, set.Right);
        foreach (var (index, field) in set.Left.Fields.Index())
        {
            if (field.SqlType.Find(PostgresDialect.Instance) is { Innermost: not (UnknownType or INestedType) } type)
            {
                if (set.Operator == "UNION" && !CanBeHashed(type.Innermost))
                {
                    throw new InvalidQueryException(
                        "PostgreSQL has no distinct recursive query of money, bits or tsvector. Cast the column to a number or to text.");
                }

                first = first.WithField(index, field.WithNode(new CastNode(field.Node, type)));
                step = step.WithField(index, field.WithNode(new CastNode(step.Fields[index].Node, type)));
            }
        }

        return set with { Left = first, Right = step };
    }

    public static bool CanBeHashed(SqlType type) =>
        type != PostgresTypes.Money && type != PostgresTypes.Bit && type != PostgresTypes.Varbit && type != PostgresTypes.TsVector;

    private static Node EqualsEither(Node value, ParameterNode arrays) =>
        Sql.AnyOf(arrays.Items().Select(item => new Condition(new BinaryNode("=", value, item)))).Node;

    /// <summary>Some types have no MIN and MAX. Their hexadecimal text sorts as they do.</summary>
    private static Node Pick(CallSyntax call, SqlType type)
    {
        Node Of(CallSyntax adapted) => Adapt(new CallNode(adapted));
        Node Through(Function toText) => Of(call with { Arguments = [toText.Of(call.Arguments[0])] });

        return type switch
        {
            NativeType<bool> => Of(call with { Name = call.Name == "min" ? "bool_and" : "bool_or" }),
            NativeType<Guid> => new CastNode(Through(GuidInOrder), type),
            _ => FromHex.Of(Through(BytesInOrder)),
        };
    }

    private static bool IsOfGroup(Node filter) => filter.Calls.HasFlag(Calls.Aggregate)
        || NodeWalk.Within(filter, entersQueries: false).Any(part => part is FunctionNode call && call.Is(Functions.Grouping));

    /// <summary>FILTER takes no aggregate, not even where the window runs over groups.</summary>
    private static Node WithoutFilter(CallSyntax call)
    {
        var given = call.Arguments[0] == Functions.Star ? Functions.True : call.Arguments[0];
        var value = new CaseNode([call.Filter!], [given, Functions.Null]);
        var all = new CallNode(call with { Arguments = [value, .. call.Arguments[1..]], Filter = null });
        return call.Name == "array_agg" ? WithoutNulls.Of(all) : all;
    }

    /// <summary>The engine's own casts between instants and other types follow the session's zone.</summary>
    private static Node Cast(CastNode cast, SqlType from)
    {
        var (value, source, target) = (cast.Value, from.ValueType, cast.Type.ValueType);
        if (source == typeof(DateTimeOffset) && target != source && !from.IsSpecial)
        {
            return target == typeof(string) ? InstantAsText.Of(value) : new CastNode(Functions.AtUtc.Of(value), cast.Type);
        }

        if (source == typeof(string) && (target == typeof(DateTime) || target == typeof(DateTimeOffset)))
        {
            var time = TextInUtc.Of(new CastNode(value, PostgresTypes.Text));
            return target == typeof(DateTime) ? time : Functions.AtUtc.Of(time);
        }

        if (target == typeof(DateTimeOffset) && (source == typeof(DateTime) || source == typeof(DateOnly)))
        {
            return Functions.AtUtc.Of(new CastNode(value, PostgresTypes.Timestamp));
        }

        // Only an int4 has casts to and from bool.
        return target == typeof(bool) && Conversion.IsNumber(source) ? IsNotZero.Of(value)
            : source == typeof(bool) && Conversion.IsNumber(target) ? new CastNode(new CastNode(value, PostgresTypes.Int32), cast.Type)
            : cast;
    }
}
