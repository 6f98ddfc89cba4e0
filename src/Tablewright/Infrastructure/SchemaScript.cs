using System.ComponentModel;
using System.Text;
using Tablewright.Migrations;

namespace Tablewright.Infrastructure;

/// <summary>A SQL file, split into statements. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SchemaScript(string path, string checksum, bool optsOutOfTransaction, ReadOnlySpan<byte> statements)
{
    private readonly byte[] _packed = statements.ToArray();

    internal string Path => path;

    internal string Checksum => checksum;

    internal bool IsLeftOut { get; private init; }

    /// <summary>The dialect, which only the traits of an earlier generator's output depend on.</summary>
    internal string Dialect { get; set; } = "";

    /// <summary>The values that the caller gives to variables. They have to be set before the statements are first read.</summary>
    internal IReadOnlyDictionary<string, string>? Variables { get; set; }

    /// <summary>One of <see cref="ScriptKinds"/>, if its name does not tell when it runs.</summary>
    internal string? Kind { get; private set; }

    internal bool CannotBeInTransaction => optsOutOfTransaction || Has(Traits.RefusesTransaction);

    /// <summary>Unpacked from the compiler's <c>MigrationScript.Pack</c> only where they are needed, since most starts run none.</summary>
    internal List<SchemaStatement> Statements => field ??=
    [
        .. Encoding.UTF8.GetString(_packed).Split('\0').SkipLast(1).Chunk(3)
            .Select(fields => ScriptVariables.Fill(SchemaStatement.Unpack(fields, Dialect), Variables)),
    ];

    /// <summary>A file that is never run, but that an earlier version may have run and recorded.</summary>
    public static SchemaScript LeftOut(string path) => new(path, "", optsOutOfTransaction: false, []) { IsLeftOut = true };

    /// <summary>Says when it runs, and returns it.</summary>
    public SchemaScript RunsAs(string kind)
    {
        Kind = kind;
        return this;
    }

    /// <summary>Why files cannot be run, whatever the database is like.</summary>
    internal static List<string> FindProblems(List<SchemaScript> scripts) =>
    [
        .. ScriptVariables.FindUnset(scripts),
        .. scripts.SelectMany(script => script.ValuesOf(Traits.Refused), (script, reason) => $"'{script.Path}' cannot be run. {reason}"),
    ];

    /// <summary>The path of the file that one of its statements stands in.</summary>
    internal string PathOf(SchemaStatement statement) => statement.ValuesOf(Traits.File).FirstOrDefault() ?? path;

    internal bool Has(string trait) => Statements.Exists(statement => statement.Has(trait));

    internal IEnumerable<string> ValuesOf(string trait) => Statements.SelectMany(statement => statement.ValuesOf(trait));
}
