using System.Data.Common;
using Microsoft.EntityFrameworkCore;

namespace Tablewright.Engines;

/// <summary>What the shared tests of transactions have to know of the engine.</summary>
internal static class ThisEngine
{
    public static bool CanInterleaveStatements => true;

    /// <summary>Makes the server end the connection, where there is a server.</summary>
    public static Command? Disconnect => null;

    /// <summary>Makes the engine roll back the whole transaction, behind the driver's back.</summary>
    public static Command RollBack => Statement($"INSERT OR ROLLBACK INTO account (id, name) VALUES (-1, NULL)");

    /// <summary>What a connection needs for EF Core, for a transaction that we are not told of, and for a ROLLBACK in a scope.</summary>
    public static string SettingsForJoining => "";

    public static DbContext EfCoreOn(DbConnection connection) =>
        new(new DbContextOptionsBuilder().UseSqlite(connection).Options);
}
