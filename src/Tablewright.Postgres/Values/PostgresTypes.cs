using System.Collections;
using System.ComponentModel;
using System.Net;
using System.Net.NetworkInformation;
using NpgsqlTypes;
using Tablewright.Postgres.Loading;
using Tablewright.Postgres.Values;
using Tablewright.Tree;

namespace Tablewright.Infrastructure;

#pragma warning disable CS1591 // Each member is the PostgreSQL type of its name, and only generated code uses them.

/// <summary>PostgreSQL's types. Each is made when it is first used, which keeps start-up short. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PostgresTypes
{
    public static SqlType<bool> Boolean => field ??= Native<bool>("bool", NpgsqlDbType.Boolean, encode: BinaryForms.Boolean);
    public static SqlType<short> Int16 => field ??= Native<short>("int2", NpgsqlDbType.Smallint, encode: BinaryForms.Integer);
    public static SqlType<int> Int32 => field ??= Native<int>("int4", NpgsqlDbType.Integer, encode: BinaryForms.Integer);
    public static SqlType<long> Int64 => field ??= Native<long>("int8", NpgsqlDbType.Bigint, encode: BinaryForms.Integer);
    public static SqlType<uint> Oid => field ??= Native<uint>("oid", NpgsqlDbType.Oid);
    public static SqlType<float> Single => field ??= Native<float>("float4", NpgsqlDbType.Real, encode: BinaryForms.Single);
    public static SqlType<double> Double => field ??= Native<double>("float8", NpgsqlDbType.Double, encode: BinaryForms.Double);
    public static SqlType<decimal> Numeric => field ??= new NumericType();

    public static SqlType<decimal> Money => field ??= new NativeType<decimal>("money", NpgsqlDbType.Money)
    {
        // It has few operators, and none with a numeric.
        OwnUnit = new()
        {
            ToUsual = value => new CastNode(value, Numeric),
            FromUsual = value => new CastNode(value, Money),
            Nearby = value => new CastNode(
                Functions.Clamp.Of(value, Sql.Value(long.MinValue / 100m).Node, Sql.Value(long.MaxValue / 100m).Node), Money),
            Steps = new(() => Money, (amount, isUpwards) => NearestCent((decimal)amount, isUpwards)),
        },
    };

    public static SqlType<string> Text => field ??= Native<string>("text", NpgsqlDbType.Text, encode: BinaryForms.Text);
    public static SqlType<string> Varchar => field ??= Native<string>("varchar", NpgsqlDbType.Varchar, encode: BinaryForms.Text);
    public static SqlType<string> Char => field ??= Unusual<string>("bpchar", NpgsqlDbType.Char, encode: BinaryForms.Text);
    public static SqlType<string> Name => field ??= Native<string>("name", NpgsqlDbType.Name);
    public static SqlType<string> Json => field ??= Parsed("json", NpgsqlDbType.Json, BinaryForms.Text);
    public static SqlType<string> Jsonb => field ??= Parsed("jsonb", NpgsqlDbType.Jsonb, BinaryForms.Jsonb);
    public static SqlType<string> Xml => field ??= Parsed("xml", NpgsqlDbType.Xml);
    public static SqlType<string> Unknown => field ??= new UnknownType();
    public static SqlType<NpgsqlTsVector> TsVector => field ??= Native<NpgsqlTsVector>("tsvector", NpgsqlDbType.TsVector);

    public static SqlType<byte[]> Bytea => field ??= Native<byte[]>("bytea", NpgsqlDbType.Bytea, PostgresText.Bytes, BinaryForms.Bytes);
    public static SqlType<Guid> Uuid => field ??= Native<Guid>("uuid", NpgsqlDbType.Uuid, encode: BinaryForms.Uuid);

    // Without the quotes, a cast to bit would keep only the first bit.
    public static SqlType<BitArray> Bit => field ??= Unusual<BitArray>("\"bit\"", NpgsqlDbType.Bit, PostgresText.Bits);
    public static SqlType<BitArray> Varbit => field ??= Native<BitArray>("varbit", NpgsqlDbType.Varbit, PostgresText.Bits);

    public static SqlType<NpgsqlInet> Inet => field ??= Native<NpgsqlInet>("inet", NpgsqlDbType.Inet);
    public static SqlType<IPNetwork> Cidr => field ??= Native<IPNetwork>("cidr", NpgsqlDbType.Cidr);
    public static SqlType<PhysicalAddress> MacAddr => field ??= Unusual<PhysicalAddress>("macaddr", NpgsqlDbType.MacAddr);
    public static SqlType<PhysicalAddress> MacAddr8 => field ??= Unusual<PhysicalAddress>("macaddr8", NpgsqlDbType.MacAddr8);
    public static SqlType<NpgsqlPoint> Point => field ??= Native<NpgsqlPoint>("point", NpgsqlDbType.Point);

    public static SqlType<DateOnly> Date => field ??= Native<DateOnly>("date", NpgsqlDbType.Date, PostgresText.Date, BinaryForms.Date);
    public static SqlType<DateTimeOffset> TimeTz =>
        field ??= Unusual<DateTimeOffset>("timetz", NpgsqlDbType.TimeTz, PostgresText.TimeWithOffset);

    public static SqlType<TimeOnly> Time => field ??=
        Native<TimeSpan>("time", NpgsqlDbType.Time, PostgresText.Time)
            .Through<TimeOnly, TimeSpan>(PostgresTime.ToTime, PostgresTime.FromTime);

    public static SqlType<DateTime> Timestamp =>
        field ??= Native<DateTime>("timestamp", NpgsqlDbType.Timestamp, PostgresText.Timestamp, BinaryForms.Timestamp)
        .Through<DateTime, DateTime>(PostgresTime.ToTimestamp, value => value);

    public static SqlType<DateTimeOffset> TimestampTz =>
        field ??= Native<DateTime>("timestamptz", NpgsqlDbType.TimestampTz, PostgresText.Timestamp, BinaryForms.Timestamp)
        .Through<DateTimeOffset, DateTime>(PostgresTime.ToTimestampTz, PostgresTime.FromTimestampTz);

    public static SqlType<TimeSpan> Interval => field ??= Native<NpgsqlInterval>("interval", NpgsqlDbType.Interval, PostgresText.Interval)
        .Through<TimeSpan, NpgsqlInterval>(PostgresTime.ToInterval, PostgresTime.FromInterval);

    public static SqlType<NpgsqlRange<int>> Int4Range => field ??= RangeTypes.Int4.Range;
    public static SqlType<NpgsqlRange<long>> Int8Range => field ??= RangeTypes.Int8.Range;
    public static SqlType<NpgsqlRange<decimal>> NumRange => field ??= RangeTypes.Num.Range;
    public static SqlType<NpgsqlRange<DateOnly>> DateRange => field ??= RangeTypes.Date.Range;
    public static SqlType<NpgsqlRange<DateTime>> TsRange => field ??= RangeTypes.Ts.Range;
    public static SqlType<NpgsqlRange<DateTimeOffset>> TstzRange => field ??= RangeTypes.Tstz.Range;
    public static SqlType<NpgsqlRange<int>[]> Int4Multirange => field ??= RangeTypes.Int4.Multirange;
    public static SqlType<NpgsqlRange<long>[]> Int8Multirange => field ??= RangeTypes.Int8.Multirange;
    public static SqlType<NpgsqlRange<decimal>[]> NumMultirange => field ??= RangeTypes.Num.Multirange;
    public static SqlType<NpgsqlRange<DateOnly>[]> DateMultirange => field ??= RangeTypes.Date.Multirange;
    public static SqlType<NpgsqlRange<DateTime>[]> TsMultirange => field ??= RangeTypes.Ts.Multirange;
    public static SqlType<NpgsqlRange<DateTimeOffset>[]> TstzMultirange => field ??= RangeTypes.Tstz.Multirange;

    public static SqlType<T[]> Array<T>(SqlType<T> item) => new ArrayType<T>(item);

    public static SqlType<T[]> Array<T>(SqlType<T> item, string? schema, string domain) => new ArrayType<T>(item, (schema, domain));

    public static SqlType<T[]> ArrayWithNulls<T>(SqlType<T> item) => new ArrayType<T>(item) { HoldsNulls = true };

    public static SqlType<string> AsText(string? schema, string name) => new TextType(schema, name);

    public static SqlType<string> Extension(string? schema, string name) => new TextType(schema, name) { IsOfExtension = true };

    public static SqlType<string> Citext(string? schema) => new TextType(schema, "citext") { IsOfExtension = true, IsTextInBinary = true };

    public static SqlType<T> Enum<T>(string? schema, string name, string[] labels)
        where T : struct, Enum => SqlTypes.Converted(
            new TextType(schema, name) { IsTextInBinary = true },
            new SqlEnumConverter<T>([.. System.Enum.GetValues<T>().Zip(labels)]));

    public static SqlType<T> Composite<T>(Table<T, T> fields)
        where T : class => new CompositeType<T>(fields);

    public static SqlType<T> Driver<T>(string? schema, string name, bool isArray = false) => new DriverType<T>(schema, name, isArray);

    private static NativeType<T> Native<T>(
        string name, NpgsqlDbType wireType, Func<T, string>? format = null, Action<DirectCopyWriter, T>? encode = null) =>
        new(name, wireType, format, encode);

    private static NativeType<T> Unusual<T>(
        string name, NpgsqlDbType wireType, Func<T, string>? format = null, Action<DirectCopyWriter, T>? encode = null) =>
        new(name, wireType, format, encode) { IsUnusual = true };

    private static decimal? NearestCent(decimal amount, bool isUpwards) => Math.Abs(amount) > long.MaxValue / 100m
        ? null
        : decimal.Round(amount, 2, isUpwards ? MidpointRounding.ToPositiveInfinity : MidpointRounding.ToNegativeInfinity);

    private static NativeType<string> Parsed(string name, NpgsqlDbType wireType, Action<DirectCopyWriter, string>? encode = null) =>
        new(name, wireType, format: null, encode) { IsParsed = true };
}
