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

    internal bool CannotBeInTransaction => optsOutOfTransaction || Has(Traits.RefusesTransaction);

    /// <summary>Unpacked from the compiler's <c>MigrationScript.Pack</c> only where they are needed, since most starts run none.</summary>
    internal List<SchemaStatement> Statements => field ??=
        [.. Encoding.UTF8.GetString(_packed).Split('\0').SkipLast(1).Chunk(3).Select(fields => SchemaStatement.Unpack(fields, Dialect))];

    /// <summary>A file that is never run, but that an earlier version may have run and recorded.</summary>
    public static SchemaScript LeftOut(string path) => new(path, "", optsOutOfTransaction: false, []) { IsLeftOut = true };

    internal bool Has(string trait) => Statements.Exists(statement => statement.Has(trait));

    internal IEnumerable<string> ValuesOf(string trait) => Statements.SelectMany(statement => statement.ValuesOf(trait));
}
