using System.ComponentModel;
using System.Data.Common;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Tablewright.Infrastructure;

/// <summary>A SQL file, split into statements. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class SchemaScript(string path, string checksum, bool optsOutOfTransaction, ReadOnlySpan<byte> statements)
{
    private readonly byte[] _packed = statements.ToArray();

    internal string Path => path;

    internal string Checksum => checksum;

    internal bool CannotBeInTransaction =>
        optsOutOfTransaction || Statements.Exists(statement => RefusesTransaction().IsMatch(statement.Sql));

    /// <summary>Unpacked from the compiler's <c>MigrationScript.Pack</c> only for a file that runs, since most starts run none.</summary>
    internal List<SchemaStatement> Statements => field ??=
    [
        .. Encoding.UTF8.GetString(_packed).Split('\0').SkipLast(1).Chunk(3).Select(fields => new SchemaStatement(
            int.Parse(fields[0], CultureInfo.InvariantCulture), fields[1], fields[2] is ['+', .. var data] ? data : null)),
    ];

    [GeneratedRegex(
        @"^(VACUUM|PRAGMA\s+(\w+\.)?journal_mode|(CREATE\s+(UNIQUE\s+)?INDEX|DROP\s+INDEX|REINDEX\s+\w+)\s+CONCURRENTLY)\b"
        + @"|^ROLLBACK\b(?!(\s+(WORK|TRANSACTION))?\s+TO\b)|^DO\b.*[;\s]COMMIT\s*;",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex RefusesTransaction();
}

internal sealed record SchemaStatement(int Line, string Sql, string? CopyData);

/// <summary>Runs a schema's files. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class SchemaScripts
{
    /// <summary>Runs the files in order, each in a transaction unless it holds a statement that cannot be in one.</summary>
    public static async Task CreateAsync(Database db, string dialect, SchemaScript[] scripts, CancellationToken cancellationToken)
    {
        RequireDialect(db, dialect);
        RequireDeclaredSchemas(db);
        await db.UseAsync(
            async session =>
            {
                foreach (var script in scripts)
                {
                    await db.Driver.RunScriptsAsync(
                        db, session, () => CreateAsync(db.On(session), script, cancellationToken), cancellationToken)
                        .ConfigureAwait(false);
                }

                return true;
            },
            cancellationToken).ConfigureAwait(false);
    }

    private static void RequireDialect(Database db, string dialect)
    {
        ArgumentNullException.ThrowIfNull(db);
        if (db.Driver.SettingName != dialect)
        {
            throw new ArgumentException($"The schema is written for {dialect}, and this database is {db.Driver.SettingName}.", nameof(db));
        }
    }

    private static void RequireDeclaredSchemas(Database db)
    {
        if (db.SchemaMap is not null)
        {
            throw new ArgumentException(
                "WithSchema does not rewrite SQL files. Create a tenant's tables through a connection whose Search Path is its schema.",
                nameof(db));
        }
    }

    // The guard's check is left out: there is no earlier version to keep, and a dump's rows are as they are.
    private static Task CreateAsync(Database db, SchemaScript script, CancellationToken cancellationToken)
    {
        var runsAsIs = script.CannotBeInTransaction
            || !db.Driver.Schemas.CanRollBack(script)
            || script.Statements.Exists(statement => RunsAlone().IsMatch(statement.Sql));
        return db.Driver.Schemas.GuardAsync(
            db.Session!,
            script,
            _ => runsAsIs && !db.IsInTransaction
                ? RunAsIsAsync(db, script, cancellationToken)
                : db.TransactAsync(tx => RunAsync(tx, script, cancellationToken), cancellationToken),
            cancellationToken);
    }

    internal static async Task RunAsIsAsync(Database db, SchemaScript script, CancellationToken cancellationToken)
    {
        try
        {
            await RunAsync(db, script, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            // The file may have begun a transaction of its own. If it has not, this does nothing or fails.
            await db.Session!.CleanUpAsync("ROLLBACK").ConfigureAwait(false);
            throw;
        }
    }

    internal static async Task RunAsync(Database db, SchemaScript script, CancellationToken cancellationToken)
    {
        var session = db.Session!;
        foreach (var statement in script.Statements.Where(statement => session.Transaction is null || !Brackets().IsMatch(statement.Sql)))
        {
            try
            {
                await db.Driver.RunStatementAsync(session, statement, cancellationToken).ConfigureAwait(false);
            }
            catch (DbException exception) when (!cancellationToken.IsCancellationRequested)
            {
                throw new SchemaScriptException(script.Path, statement.Line, exception);
            }
        }
    }

    /// <summary>A file's own BEGIN and COMMIT, which inside a transaction would end it.</summary>
    [GeneratedRegex(@"^(BEGIN|START|COMMIT|END)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Brackets();

    /// <summary>What a transaction would accept, but ignore or keep the rest of the file from using.</summary>
    [GeneratedRegex(@"^(PRAGMA|ALTER\s+TYPE\s.*\sADD\s+VALUE)\b", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex RunsAlone();
}
