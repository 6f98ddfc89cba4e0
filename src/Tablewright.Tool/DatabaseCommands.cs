using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text;
using Microsoft.Data.Sqlite;
using Tablewright.Compiler;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Scripts;
using Tablewright.Infrastructure;
using CliCommand = System.CommandLine.Command;

namespace Tablewright.Tool;

/// <summary>The commands that connect to a database. They call what a program's generated <c>Schema</c> class calls.</summary>
internal sealed class DatabaseCommands(TextWriter output, TextWriter errors)
{
    private const string ConnectionVariable = "TABLEWRIGHT_CONNECTION";

    private readonly SchemaFiles _files = new();

    private readonly Option<string> _connection = new("--connection")
    {
        Description = $"A connection string or a postgres:// URL. Without it, {ConnectionVariable} is used, which other users cannot see.",
    };

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Lists what would be applied, and changes nothing." };
    private readonly Option<bool> _allowOutOfOrder = new("--allow-out-of-order")
    {
        Description = "Applies files that come before applied ones.",
    };
    private readonly Option<bool> _allowMissing = new("--allow-missing")
    {
        Description = "Accepts applied migrations that have no file here.",
    };

    private readonly Option<string> _baseline = new("--baseline")
    {
        Description = "For a database with tables but no history: the last migration that it has had.",
    };

    private readonly Option<string> _adoptHistory = new("--adopt-history")
    {
        Description = "For a database that another tool has migrated: the name of that tool's history table.",
    };

    private readonly Option<bool> _allowUnknownDatabase = new("--allow-unknown-database")
    {
        Description = "Migrates a database without a history although it has another tool's, or tables that the files drop.",
    };

    private readonly Option<double?> _lockTimeout = new("--lock-timeout")
    {
        Description = "The seconds that a statement may wait for a lock, before it gives way and is tried again.",
        CustomParser = result => ReadNumber(result, 0.001, 86_400),
    };

    private readonly Option<int> _maxLockAttempts = new("--max-lock-attempts")
    {
        Description = "How often a migration is tried when it runs into --lock-timeout.",
        DefaultValueFactory = _ => new MigrationOptions().MaxLockAttempts,
        CustomParser = result => (int)ReadNumber(result, 1, int.MaxValue),
    };

    private readonly Option<string> _historyTable = new("--history-table")
    {
        Description = "The name of the history table.",
        DefaultValueFactory = _ => new MigrationOptions().HistoryTable,
    };

    private delegate Task<int> Work(Database db, SchemaProject files, ParseResult parsed, CancellationToken cancellationToken);

    public IEnumerable<CliCommand> All() =>
    [
        Define(
            "migrate",
            "Applies the pending migrations.",
            MigrateAsync,
            [
                _dryRun, _baseline, _adoptHistory, _allowUnknownDatabase, _allowOutOfOrder, _allowMissing, _lockTimeout, _maxLockAttempts,
                _historyTable,
            ]),
        Define("status", "Lists the migrations with their states. Exits with 2 unless all are applied.", StatusAsync, _historyTable),
        Define("verify", "Compares a database with the files. Exits with 2 if a difference can break a program.", VerifyAsync),
    ];

    /// <summary>What a build would embed of the files.</summary>
    public static SchemaScript[] ScriptsOf(SchemaProject project) =>
        [.. project.Scripts.Select(ScriptOf), .. project.FormerScripts.Select(SchemaScript.LeftOut)];

    private static double ReadNumber(ArgumentResult result, double least, double most)
    {
        if (!double.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out var number) || !(number >= least && number <= most))
        {
            result.AddError($"{result.Argument.Name} takes a number from {least} to {most}.");
        }

        return number;
    }

    private static SchemaScript ScriptOf(PlannedScript planned)
    {
        var statements = Encoding.UTF8.GetBytes(MigrationScript.Pack(planned.File, planned));
        var checksum = MigrationScript.Checksum(planned.Content);
        var script = new SchemaScript(planned.Path, checksum, MigrationScript.OptsOutOfTransaction(planned), statements);
        return planned.Kind is null ? script : script.RunsAs(planned.Kind);
    }

    private static Database Open(string dialect, string connection, bool writes)
    {
        if (dialect == "postgres")
        {
            return new PostgresDatabase(connection);
        }

        if (dialect == "mysql")
        {
            return new MySqlDatabase(connection);
        }

        // Looking at a database that is not there must not create it.
        var exists = File.Exists(new SqliteConnectionStringBuilder(connection).DataSource);
        return new SqliteDatabase(writes || exists ? connection : "Data Source=:memory:");
    }

    private static string Words(MigrationState state) =>
        state == MigrationState.OutOfOrder ? "out of order" : state.ToString().ToLowerInvariant();

    private CliCommand Define(string name, string description, Work work, params Option[] options)
    {
        var command = _files.AddTo(new(name, description) { _connection });
        Array.ForEach(options, command.Add);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            if (_files.Read(parsed, errors) is not { } files
                || Connect(files.Dialect.Name, parsed, writes: name == "migrate" && !parsed.GetValue(_dryRun)) is not { } db)
            {
                return ExitCodes.BadInput;
            }

            await using var closing = (IAsyncDisposable)db;
            return await work(db, files, parsed, cancellationToken);
        });
        return command;
    }

    private Database? Connect(string dialect, ParseResult parsed, bool writes)
    {
        if ((parsed.GetValue(_connection) ?? Environment.GetEnvironmentVariable(ConnectionVariable)) is not { Length: > 0 } connection)
        {
            errors.WriteLine($"tablewright: error: Give a connection string with --connection, or in {ConnectionVariable}.");
            return null;
        }

        try
        {
            return Open(dialect, connection, writes);
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            // The driver's message may quote a part of a password that was not quoted.
            errors.WriteLine($"tablewright: error: The connection string is not valid for {dialect}. Check its keywords and quotes.");
            return null;
        }
    }

    private async Task<int> MigrateAsync(Database db, SchemaProject files, ParseResult parsed, CancellationToken cancellationToken)
    {
        if (!SchemaFiles.Report(files.ScriptDiagnostics, errors))
        {
            return ExitCodes.BadInput;
        }

        var isDry = parsed.GetValue(_dryRun);
        var options = new MigrationOptions
        {
            DryRun = isDry,
            Baseline = parsed.GetValue(_baseline),
            AdoptHistory = parsed.GetValue(_adoptHistory),
            AllowUnknownDatabase = parsed.GetValue(_allowUnknownDatabase),
            LockTimeout = parsed.GetValue(_lockTimeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            MaxLockAttempts = parsed.GetValue(_maxLockAttempts),
            AllowOutOfOrder = parsed.GetValue(_allowOutOfOrder),
            AllowMissing = parsed.GetValue(_allowMissing),
            HistoryTable = parsed.GetRequiredValue(_historyTable),
            OnStarting = migration => output.WriteLine($"{(isDry ? "Would apply" : "Applying")} {migration}"),
        };
        var applied = await SchemaScripts.MigrateAsync(db, files.Dialect.Name, ScriptsOf(files), options, cancellationToken);
        await output.WriteLineAsync(
            applied.Count == 0 ? "The database is up to date." : $"{applied.Count} {(isDry ? "pending" : "applied")}.");
        return ExitCodes.Success;
    }

    private async Task<int> StatusAsync(Database db, SchemaProject files, ParseResult parsed, CancellationToken cancellationToken)
    {
        var options = new MigrationOptions { HistoryTable = parsed.GetRequiredValue(_historyTable) };
        var statuses = await SchemaScripts.GetMigrationsAsync(db, files.Dialect.Name, ScriptsOf(files), options, cancellationToken);
        foreach (var (name, state) in statuses)
        {
            await output.WriteLineAsync($"{Words(state),-12} {name}");
        }

        return statuses.All(status => status.State == MigrationState.Applied) ? ExitCodes.Success : ExitCodes.Differs;
    }

    private async Task<int> VerifyAsync(Database db, SchemaProject files, ParseResult parsed, CancellationToken cancellationToken)
    {
        var catalog = files.Declared.Catalog;
        if (!SchemaFiles.Report(files.Declared.Diagnostics, errors))
        {
            return ExitCodes.BadInput;
        }

        var description = Encoding.UTF8.GetBytes(CatalogDescriber.Write(catalog));
        var drift = await SchemaScripts.VerifyAsync(db, catalog.Dialect, description, cancellationToken);
        await output.WriteLineAsync(drift.ToString());
        return drift.IsBreaking ? ExitCodes.Differs : ExitCodes.Success;
    }
}
