using System.Data.Common;
using Microsoft.EntityFrameworkCore;

namespace Tablewright.Engines;

/// <summary>What the shared tests of transactions have to know of the engine.</summary>
internal static class ThisEngine
{
    public static bool CanInterleaveStatements => false;

    /// <summary>Makes the server end the connection, where there is a server.</summary>
    public static Command? Disconnect => Statement($"SELECT pg_terminate_backend(pg_backend_pid())");

    /// <summary>Makes the engine roll back the whole transaction, behind the driver's back.</summary>
    public static Command RollBack => Statement($"ROLLBACK");

    /// <summary>What a connection needs for EF Core, for a transaction that we are not told of, and for a ROLLBACK in a scope.</summary>
    public static string SettingsForJoining => "";

    public static DbContext EfCoreOn(DbConnection connection) =>
        new(new DbContextOptionsBuilder().UseNpgsql(connection).Options);
}
