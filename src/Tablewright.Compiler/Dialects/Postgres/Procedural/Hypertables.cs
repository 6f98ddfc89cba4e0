using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>What TimescaleDB does to a table that it partitions: its time becomes NOT NULL, and gets an index.</summary>
internal static class Hypertables
{
    public const string Extension = "timescaledb";

    /// <summary>Whether any of the options are TimescaleDB's.</summary>
    public static bool AreAmong(IReadOnlyList<Option> options) => options.Any(option => OwnNameOf(option) is not null);

    /// <summary>The value of <c>by_range</c> or <c>by_hash</c>: its column, under the name of the function.</summary>
    public static Row DimensionOf(Call call, object?[] arguments) => new()
    {
        [call.Name.Last.Text] = arguments.ElementAtOrDefault(Math.Max(0, call.Arguments.IndexWhere(each => each.Name == "column_name"))),
    };

    public static void Create(ExtensionCall call)
    {
        call.Effects.AssumeInstalled(Extension, call.Schema);
        var time = call.Argument(1, "time_column_name dimension");
        var indexes = call.Argument(time is Row ? 2 : 7, "create_default_indexes", fallback: true);
        var space = time is Row ? null : call.Argument(2, "partitioning_column") as string;
        if (call.Effects.FindTable(call.Argument(0, "relation main_table")) is { } table && RangeColumnIn(time, table) is { } column)
        {
            Partition(call.Effects, table, column, table.Find(space ?? ""), ToTruth(indexes) is not false);
        }
    }

    public static void AddDimension(ExtensionCall call)
    {
        if (call.Argument(2, "number_partitions") is not decimal
            && call.Effects.Session.Store.Named<ExtensionObject>(Extension).Count > 0
            && call.Effects.FindTable(call.Argument(0, "hypertable")) is { } table
            && RangeColumnIn(call.Argument(1, "column_name dimension"), table) is { } column)
        {
            Partition(call.Effects, table, column, space: null, makesIndexes: false);
        }
    }

    /// <summary>Follows <c>WITH (tsdb.hypertable, ...)</c>, which by default takes the first column that is a timestamp.</summary>
    public static void ApplyOptions(ExtensionEffects effects, CreateTable create)
    {
        if (!AreAmong(create.Options) || effects.Session.FindRelation(create.Table.Name) is not { } table)
        {
            return;
        }

        effects.AssumeInstalled(Extension);
        string? ValueOf(params string[] names) => create.Options.LastOrDefault(option => names.Contains(OwnNameOf(option)))?.Sql is { } sql
            ? (sql.Split(['='], 2) is [_, var value] ? value.Trim().Trim('\'', '"') : "true")
            : null;
        bool IsOff(string name) => ToTruth(Ascii.ToLower(ValueOf(name) ?? "")) is false;
        var column = ValueOf("partition_column", "partitioning_column") is { } named
            ? table.Find(named) ?? table.Find(Ascii.ToLower(named))
            : table.Columns.FirstOrDefault(each => each.Type.Is("timestamptz") || each.Type.Is("timestamp"));
        if (ValueOf("hypertable") is not null && !IsOff("hypertable") && column is not null)
        {
            Partition(effects, table, column, space: null, !IsOff("create_default_indexes"));
        }
    }

    private static string? OwnNameOf(Option option) =>
        option.IsParameter && option.Name.Split('.') is [Extension or "tsdb", var name] ? name : null;

    private static ColumnState? RangeColumnIn(object? value, RelationObject table) =>
        (value is Row dimension && dimension.TryGetValue("by_range", out var column) ? column : value) is string name
            ? table.Find(name)
            : null;

    private static void Partition(ExtensionEffects effects, RelationObject table, ColumnState time, ColumnState? space, bool makesIndexes)
    {
        var (name, column) = (effects.NameOf(table), Identifiers.Quote(time.Name));
        var indexes = effects.Session.Store.ConstraintsOf(table.Id).FindAll(key => key.HasIndex);
        if (time.NotNull is null)
        {
            effects.Run($"ALTER TABLE {name} ALTER {column} SET NOT NULL");
        }

        if (makesIndexes && !indexes.Exists(index => index.Columns.SequenceEqual([time.Number])))
        {
            effects.Run($"CREATE INDEX ON {name} ({column} DESC)");
        }

        if (makesIndexes && space is not null && !indexes.Exists(index => index.Columns.SequenceEqual([space.Number, time.Number])))
        {
            effects.Run($"CREATE INDEX ON {name} ({Identifiers.Quote(space.Name)}, {column} DESC)");
        }
    }
}
