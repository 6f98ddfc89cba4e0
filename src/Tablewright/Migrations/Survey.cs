using Tablewright.Execution;

namespace Tablewright.Migrations;

/// <summary>A table of a live database. Only PostgreSQL's have a schema.</summary>
internal sealed record TableName(string? Schema, string Name)
{
    public DynamicTable Table => Sql.TableNamed(Name, Schema);

    public override string ToString() => Schema is null ? Name : $"{Schema}.{Name}";
}

/// <summary>The tables that a database has, and the place of its history table, whether or not that is among them.</summary>
internal sealed record Survey(TableName History, IReadOnlyList<TableName> Tables)
{
    /// <summary>The schemas in which a name without one is looked for.</summary>
    public IReadOnlyList<string> SearchPath { get; init; } = [];

    /// <summary>Whether a table shows that this history's part of the database has been used, and is not another tenant's.</summary>
    public Func<TableName, bool> IsInScope { get; init; } = _ => true;

    /// <summary>Marks a new history table, so that it is found again.</summary>
    public Func<Session, Task> MarkAsync { get; init; } = _ => Task.CompletedTask;

    /// <summary>For an engine without schemas.</summary>
    public static async Task<Survey> OfTablesAsync(Database db, string historyTable, string namesQuery, CancellationToken cancellationToken)
    {
        var names = await db.Session!.ReadAsync(namesQuery, row => row.GetString(0), cancellationToken).ConfigureAwait(false);
        return new(new(null, historyTable), names.ConvertAll(name => new TableName(null, name)));
    }
}
