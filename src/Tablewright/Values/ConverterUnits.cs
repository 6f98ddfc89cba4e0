using System.Globalization;
using Tablewright.Tree;
using static Tablewright.Values.Conversion;

namespace Tablewright.Values;

/// <summary>Works out the SQL that does what a converter does, for the kinds of converter that SQL can follow.</summary>
internal static class ConverterUnits
{
    private static readonly Unit Unknown = new();
    private static readonly Unit AsStored = new() { ToUsual = node => node, FromUsual = node => node, Adds = true, ReadsAsStored = true };

    /// <summary>The unit of a converted type, or null if its values are stored as they are.</summary>
    public static Unit? Of(Conversion conversion)
    {
        var (inner, type) = (conversion.Stored.Unit, conversion.ValueType);
        if (inner?.Conversion is { } earlier)
        {
            return Of(conversion.Then(earlier));
        }

        if (type == conversion.StoredType && ReadsAsStored(conversion) && WritesAsGiven(conversion))
        {
            return inner;
        }

        if (type.IsEnum || !SamplesOf(type).Any())
        {
            return new() { IsOwnType = true, Adds = true, Conversion = conversion };
        }

        var unit = OfKnownType(conversion) with { Conversion = conversion };
        return inner is null ? unit : unit with
        {
            ToUsual = Chain(inner.ToUsual, unit.ToUsual),
            FromUsual = Chain(unit.FromUsual, inner.FromUsual),
            Nearby = null,
            Adds = false,
            ReadsAsStored = false,
        };
    }

    private static Func<Node, Node>? Chain(Func<Node, Node>? first, Func<Node, Node>? second) =>
        first is null || second is null ? null : node => second(first(node));

    private static Unit OfKnownType(Conversion conversion)
    {
        var (type, stored) = (conversion.ValueType, conversion.StoredType);
        return type == stored && ReadsAsStored(conversion) ? AsStored
            : type == typeof(bool) ? OfTruths(conversion)
            : IsNumber(type) ? Scale.UnitOf(conversion) ?? Unknown
            : IsDate(type) ? OfDates(conversion)
            : type == typeof(Guid) && stored == typeof(string) && WritesAsGiven(conversion)
                ? new() { ToUsual = node => Functions.TextAsGuid.Of(node), FromUsual = node => Functions.GuidAsText.Of(node) }
            : Unknown;
    }

    /// <summary>An escape shows only in what the converter itself has written.</summary>
    private static bool ReadsAsStored(Conversion conversion) => Keeps(
        SamplesOf(conversion.StoredType).Concat(SamplesOf(conversion.ValueType).Select(conversion.Store).OfType<object>()),
        conversion.Load);

    private static bool WritesAsGiven(Conversion conversion) => Keeps(SamplesOf(conversion.ValueType), conversion.Store);

    /// <summary>Whether the function changes no sample. One that refuses them all, as a cipher may, has shown nothing.</summary>
    private static bool Keeps(IEnumerable<object> samples, Func<object, object?> convert)
    {
        var results = samples.Select(sample => (Given: sample, Made: convert(sample))).ToList();
        return (results.Count == 0 || results.Exists(result => result.Made is not null))
            && results.TrueForAll(result => result.Made is null || Equals(Meaning(result.Made), Meaning(result.Given)));
    }

    private static Unit OfTruths(Conversion conversion)
    {
        if (conversion.Store(true) is not { } yes || conversion.Store(false) is not { } no)
        {
            return Unknown;
        }

        // A third value that is found in the column counts as the converter would read it.
        var third = SamplesOf(conversion.StoredType).FirstOrDefault(sample => !sample.Equals(yes) && !sample.Equals(no));
        var (whenTrue, whenFalse) = (Constant(conversion, yes), Constant(conversion, no));
        var (symbol, known) = conversion.Load(third) is true ? ("<>", whenFalse) : ("=", whenTrue);
        return new()
        {
            ToUsual = node => new BinaryNode(symbol, node, known),
            FromUsual = node => Functions.Choose.Of(node, whenTrue, whenFalse),
            BreaksOrder = (no, yes) switch
            {
                (string first, string second) => string.Compare(first, second, StringComparison.OrdinalIgnoreCase) >= 0,
                (IComparable first, _) => first.CompareTo(yes) >= 0,
                _ => true,
            },
        };
    }

    private static ParameterNode Constant(Conversion conversion, object stored) =>
        (conversion.Stored.Unit is null ? conversion.Stored : conversion.UsualStored).Retype((ParameterNode)Sql.Value(stored).Node);

    private static Unit OfDates(Conversion conversion)
    {
        var (usual, stored) = (conversion.Usual, conversion.UsualStored);
        bool Stores(Func<DateTime, object?, bool> isRight) => SamplesOf(conversion.ValueType).All(
            sample => isRight(new((long)Meaning(sample)!, DateTimeKind.Utc), conversion.Store(sample)));
        Node ToUsual(Node node) => new CastNode(node, usual) { From = stored };
        Node FromUsual(Node node) => new CastNode(node, stored) { From = usual };

        if (IsDate(conversion.StoredType) && Stores((time, value) => Equals(Meaning(value), time.Ticks)))
        {
            return new() { ToUsual = ToUsual, FromUsual = FromUsual };
        }

        if (Stores((time, value) => value is string text && IsIso8601(text, time)))
        {
            var isAsCast = Stores((time, value) => Equals(value, time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)));
            return new() { ToUsual = ToUsual, FromUsual = isAsCast ? FromUsual : null };
        }

        if (conversion.ValueType == typeof(DateOnly) || !IsWhole(conversion.StoredType)
            || !Stores((time, value) => Equals(Meaning(value), (decimal)(time - DateTime.UnixEpoch).TotalSeconds)))
        {
            return Unknown;
        }

        var epoch = Sql.Value(DateTime.UnixEpoch).Node;
        Node InUtc(Node node) => conversion.ValueType == typeof(DateTimeOffset) ? Functions.AtUtc.Of(node) : node;
        Node Seconds(Node time) => Functions.Floor.Of(Functions.SecondsBetween.Of(epoch, time));
        return new()
        {
            ToUsual = node => InUtc(Functions.Add(DatePart.Second).Of(epoch, node)),
            FromUsual = node => new CastNode(Seconds(InUtc(node)), stored),
            Nearby = node => new CastNode(Seconds(Finite(InUtc(node))), DefaultType<long>.Instance),
            Steps = new(() => conversion.Stored, (time, isUpwards) => NearestSecond(conversion, time, isUpwards)),
        };
    }

    /// <summary>PostgreSQL's infinities, which the very first and last times are sent as, have no number of seconds.</summary>
    private static FunctionNode Finite(Node time) => Functions.Clamp.Of(
        time, Sql.Value(DateTime.MinValue.AddMilliseconds(1)).Node, Sql.Value(new DateTime(9999, 12, 31, 23, 59, 59)).Node);

    private static object? NearestSecond(Conversion conversion, object time, bool isUpwards)
    {
        var fraction = (long)Meaning(time)! % TimeSpan.TicksPerSecond;
        var whole = time is DateTime clock ? clock.AddTicks(-fraction) : (object)((DateTimeOffset)time).AddTicks(-fraction);
        var stored = conversion.Store(whole);
        return Meaning(stored) is decimal seconds && Equals(Meaning(conversion.Load(stored)), Meaning(whole))
            ? AsNumber(isUpwards && fraction > 0 ? seconds + 1 : seconds, conversion.StoredType)
            : null;
    }

    private static bool IsIso8601(string text, DateTime time) =>
        text.StartsWith(time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), StringComparison.Ordinal)
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var parsed)
        && parsed.UtcTicks == time.Ticks;
}
