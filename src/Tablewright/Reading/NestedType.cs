using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Rendering;

namespace Tablewright.Reading;

/// <summary>Marks the type of a value that holds rows.</summary>
internal interface INestedType;

/// <summary>The rows of a nested query, which can be read but not sent.</summary>
internal sealed class NestedType<T>(Selectable<T> row, Dialect? dialect = null, RowReader<T>? rowReader = null)
    : SqlType<List<T>>, INestedType
{
    private static InvalidQueryException OnlySelected => new("The result of Nested can only be selected.");

    internal override SqlType<List<T>> In(Dialect actual) =>
        actual == dialect ? this : new NestedType<T>(row, actual, row.CreateReader(actual));

    internal override List<T> Read(DbDataReader reader, int ordinal)
    {
        using var rows = dialect!.OpenNested(reader, ordinal);
        List<T> items = [];
        while (rows.Read())
        {
            items.Add(rowReader!.Read(rows));
        }

        return items;
    }

    internal override void WriteName(SqlWriter sql) => throw OnlySelected;

    internal override DbParameter CreateParameter(List<T> value) => throw OnlySelected;

    internal override DbParameter CreateNullParameter() => throw OnlySelected;

    internal override DbParameter CreateListParameter(IReadOnlyList<List<T>> values) => throw OnlySelected;
}
