using Tablewright.Generator.Model;
using Tablewright.Generator.Naming;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Emit;

/// <summary>Writes checked SQL. Each statement is described to the runtime at its first use, and kept in a field.</summary>
internal static class QueryEmitter
{
    public static void Write(SourceWriter writer, QueryFileModel file)
    {
        writer.Summary("The queries of the project's query files.");
        writer.Open("public static partial class Queries");
        foreach (var query in file.Queries)
        {
            writer.Gap();
            var field = WriteField(writer, "s_" + query.Name, query.Statement);
            writer.Documented(query.Documentation);
            WriteMethod(writer, $"public static {query.Statement.ResultType} {query.Name}({query.Parameters})", field, query.Statement);
        }

        writer.Close();
        foreach (var query in file.Queries.Where(query => query.Row is not null))
        {
            writer.Summary($"A row that <c>{query.Name}</c> returns.");
            writer.Open($"public sealed partial record {query.Row!.Name}");
            foreach (var member in query.Row.Members)
            {
                writer.Documented(new(member.Sql, Comment: null));
                writer.Line($"public required {member.Type} {member.Name} {{ get; init; }}");
            }

            writer.Close();
        }
    }

    public static void Write(SourceWriter writer, MethodModel method)
    {
        writer.Gap();
        foreach (var container in method.Containers)
        {
            writer.Open(container);
        }

        if (method.Statement is { } statement)
        {
            var field = WriteField(writer, $"s_generatedSql{StableHash.Of(method.Name):X16}", statement);
            writer.Gap();
            WriteMethod(writer, method.Signature, field, statement);
        }
        else
        {
            // Without a body, the C# compiler would add an error of its own to ours.
            writer.Line($"{method.Signature} => throw new global::System.InvalidOperationException(\"Its SQL has an error.\");");
        }

        for (var depth = 0; depth < method.Containers.Count; depth++)
        {
            writer.Close();
        }
    }

    private static string WriteField(SourceWriter writer, string name, BodyModel statement)
    {
        writer.Line($"private static global::System.Func<object?[], {statement.ResultType}>? {name};");
        return name;
    }

    private static void WriteMethod(SourceWriter writer, string signature, string field, BodyModel statement)
    {
        var factory = statement.Rows is null ? "Command" : $"Query<{statement.Rows.Type}>";
        writer.Line($"{signature} => ({field} ??= {Infrastructure}CheckedSql.{factory}(");
        writer.Line($"    {Literal(statement.Dialect)}, {Literal(statement.Name)}, {Literal(statement.Template)},");
        writer.Open("    static sql =>");
        foreach (var step in statement.Steps)
        {
            writer.Line(step);
        }

        if (statement.Rows is { } rows)
        {
            writer.Line($"return row => {rows.Expression};");
        }

        writer.Close($"}}))([{string.Join(", ", statement.Arguments)}]);");
    }
}
