#if COMPILER
namespace Tablewright.Compiler.Effects;
#else
namespace Tablewright.Migrations;
#endif

/// <summary>
/// What the compiler tells the migrator about a statement. Both are built from this file. Compiled programs hold these words, so none
/// can change its meaning.
/// </summary>
internal static class Traits
{
    /// <summary>The engine refuses it in a transaction, or it would end one.</summary>
    public const string RefusesTransaction = "no-transaction";

    /// <summary>A transaction would accept it, but ignore it or keep the rest of the file from using it.</summary>
    public const string PrefersNoTransaction = "alone";

    /// <summary>The file's own BEGIN or COMMIT.</summary>
    public const string BeginsOrCommits = "bracket";

    /// <summary>It runs code that may commit a part of its work, so it cannot simply be tried again.</summary>
    public const string RunsCode = "code";

    /// <summary>It builds or drops without blocking others.</summary>
    public const string Concurrent = "concurrent";

    /// <summary>It changes the connection: a setting, a role, a temporary table.</summary>
    public const string ChangesSession = "session";

    /// <summary>The name of a setting that it changes.</summary>
    public const string Sets = "sets";

    /// <summary>A schema that it puts on the search path.</summary>
    public const string Searches = "searches";

    /// <summary>On SQLite, it drops a table or turns foreign keys off, as a table's rebuild does.</summary>
    public const string Rebuilds = "rebuilds";

    /// <summary>On SQLite, a pragma that works only before the file's first table is made.</summary>
    public const string ShapesNewFile = "new-file";

    /// <summary>A table that it drops, empties, replaces or renames: <c>name</c> or <c>schema.name</c>, with * for any name.</summary>
    public const string Removes = "removes";

    /// <summary>It drops a type or the like with all that uses it, which may be the columns of tables.</summary>
    public const string Cascades = "cascades";

    /// <summary>A table that it creates: <c>name</c> or <c>schema.name</c>.</summary>
    public const string Creates = "creates";

    /// <summary>A schema that it creates.</summary>
    public const string CreatesSchema = "creates-schema";

    /// <summary>The path of the file that it stands in, where that is not its script's.</summary>
    public const string File = "file";

    /// <summary>A variable that the build has replaced: <c>start,length,form,name</c>, counted in its SQL.</summary>
    public const string Value = "value";

    /// <summary>A variable that still needs a value, in the same form.</summary>
    public const string Variable = "variable";

    /// <summary>Why its file must not be run.</summary>
    public const string Refused = "refused";

    /// <summary>The id of an EF Core migration that it records as applied.</summary>
    public const string RecordsEfMigration = "ef";
}
