using Tablewright.Generator.Model;
using Tablewright.Generator.Naming;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Emit;

/// <summary>Writes the <c>Schema</c> class. The scripts have files of their own, so that an edit leaves the others alone.</summary>
internal static class SchemaEmitter
{
    public static void Write(SourceWriter writer, SchemaModel schema)
    {
        writer.Summary("The SQL files that this namespace was generated from.");
        writer.Open("public static partial class Schema");
        var dialect = Literal(schema.Dialect);
        const string List = "global::System.Collections.Generic.IReadOnlyList";
        Operation(writer, "CreateAsync", "", $"{dialect}, Scripts()", "Runs the files on an empty database.");
        Operation(
            writer,
            "MigrateAsync",
            $"<{List}<string>>",
            $"{dialect}, Scripts(), options",
            "Applies the pending files, and returns their names.");
        Operation(
            writer, "GetMigrationsAsync", $"<{List}<global::Tablewright.MigrationStatus>>", $"{dialect}, Scripts(), options",
            "Says which files have been applied, without changing anything.");
        Operation(
            writer, "VerifyAsync", "<global::Tablewright.SchemaDrift>", $"{dialect}, Facts()", "Compares a live database with the schema.");
        writer.Gap();
        writer.Line($"private static {Infrastructure}SchemaScript[] Scripts() =>");
        writer.Line("[");
        foreach (var path in schema.Scripts)
        {
            writer.Line($"    {MethodOf(path)}(),");
        }

        foreach (var path in schema.LeftOut)
        {
            writer.Line($"    {Infrastructure}SchemaScript.LeftOut({Literal(path)}),");
        }

        writer.Line("];");
        writer.Close();

        // Declared here too, so that "using static Tables" compiles before the schema has a table.
        writer.Summary("The tables and views.");
        writer.Line("public static partial class Tables;");
    }

    public static void Write(SourceWriter writer, ScriptModel script)
    {
        writer.Gap();
        writer.Open("public static partial class Schema");
        var method = MethodOf(script.Name);
        writer.Line($"private static {Infrastructure}SchemaScript {method}() => new(");
        writer.Line($"    {Literal(script.Name)}, {Literal(script.Checksum)}, {(script.OptsOutOfTransaction ? "true" : "false")},");
        var end = script.Kind is null ? ");" : $").RunsAs({Literal(script.Kind)});";

        // One literal compiles fastest. It is UTF-8 because an assembly's ordinary strings may total only 16 MB, and a dump can hold data.
        if (LongTextEmitter.FitsLiteral(script.Statements))
        {
            writer.Line($"    {Literal(script.Statements)}u8{end}");
        }
        else
        {
            writer.Line($"    {method}Text(){end}");
            LongTextEmitter.Write(writer, $"{method}Text", script.Statements);
        }

        writer.Close();
    }

    public static void Write(SourceWriter writer, DescriptionModel description)
    {
        writer.Gap();
        writer.Open("public static partial class Schema");
        if (LongTextEmitter.FitsLiteral(description.Whole))
        {
            writer.Line($"private static global::System.ReadOnlySpan<byte> Facts() => {Literal(description.Whole)}u8;");
        }
        else
        {
            LongTextEmitter.Write(writer, "Facts", description.Whole);
        }

        writer.Close();
    }

    private static void Operation(SourceWriter writer, string name, string result, string arguments, string summary)
    {
        writer.Summary(summary);
        writer.Line($"public static global::System.Threading.Tasks.Task{result} {name}(");
        writer.Line("    global::Tablewright.Database db,");
        if (arguments.EndsWith("options", StringComparison.Ordinal))
        {
            writer.Line("    global::Tablewright.MigrationOptions? options = null,");
        }

        writer.Line("    global::System.Threading.CancellationToken cancellationToken = default) =>");
        writer.Line($"    {Infrastructure}SchemaScripts.{name}(db, {arguments}, cancellationToken);");
    }

    private static string MethodOf(string path) => $"Script{StableHash.Of(path):X16}";
}
