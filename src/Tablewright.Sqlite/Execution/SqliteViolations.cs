using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Tablewright.Sqlite.Execution;

/// <summary>SQLite names what was violated only in its message: <c>UNIQUE constraint failed: book.author_id, book.title</c>.</summary>
internal static class SqliteViolations
{
    private const string Marker = " constraint failed: ";
    private const string Index = "index '";

    public static ConstraintViolationException? Translate(SqliteException error)
    {
        // The driver puts the message in quotes, and a full stop after them.
        var start = error.Message.IndexOf(Marker, StringComparison.Ordinal);
        var subject = start < 0 ? null : error.Message[(start + Marker.Length)..^2];
        return error.SqliteExtendedErrorCode switch
        {
            raw.SQLITE_CONSTRAINT_UNIQUE or raw.SQLITE_CONSTRAINT_PRIMARYKEY or raw.SQLITE_CONSTRAINT_ROWID =>
                new UniqueViolationException(OfColumns(error, subject)),
            raw.SQLITE_CONSTRAINT_NOTNULL => new NotNullViolationException(OfColumns(error, subject)),
            raw.SQLITE_CONSTRAINT_CHECK => new CheckViolationException(new(error, null, subject, [])),

            // ON DELETE RESTRICT has the code of a trigger.
            _ when error.Message.Contains("'FOREIGN KEY constraint failed'", StringComparison.Ordinal) =>
                new ForeignKeyViolationException(new(error, null, null, [])),
            _ => null,
        };
    }

    private static Violation OfColumns(SqliteException error, string? subject)
    {
        if (subject is null || subject.StartsWith(Index, StringComparison.Ordinal))
        {
            return new(error, null, subject?[Index.Length..^1], []);
        }

        var table = subject.Split('.')[0];
        return new(error, table, null, subject[Math.Min(table.Length + 1, subject.Length)..].Split($", {table}."));
    }
}
