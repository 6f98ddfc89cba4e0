using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Values;

/// <summary>
/// Bytes as a stream. A connection delivers the columns in order and only once, so each value is copied as it arrives: a large one to
/// a temporary file. The streams can then be read in any order, and after the connection has been given back.
/// </summary>
internal sealed class StreamType : SqlType<Stream>
{
    public static readonly StreamType Instance = new();

    private const int LargestInMemory = 1 << 20;

    private static InvalidQueryException OnlySelected => new("The result of AsStream can only be selected, and not inside Nested.");

    /// <summary>Whether each field is read once and in order, so that the driver need not hold the whole row in memory.</summary>
    public static bool AreReadInOrder(IReadOnlyList<IExpr> fields, Dialect dialect) =>
        fields.All(field => field.Node is not OrNullNode && field.TypeIn(dialect) is { WrapsSelected: false } and not INestedType);

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested) =>
        (isNested ? throw OnlySelected : sql).Write(value).SelectsStream = true;

    internal override Stream Read(DbDataReader reader, int ordinal)
    {
        using var source = reader.GetStream(ordinal);
        Stream copy = source.Length <= LargestInMemory
            ? new MemoryStream((int)source.Length)
            : new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose);
        try
        {
            source.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    internal override void WriteName(SqlWriter sql) => throw OnlySelected;

    internal override DbParameter CreateParameter(Stream value) => throw OnlySelected;

    internal override DbParameter CreateNullParameter() => throw OnlySelected;

    internal override DbParameter CreateListParameter(IReadOnlyList<Stream> values) => throw OnlySelected;
}
