using Tablewright.Compiler.Model;

namespace Tablewright.Generator.Model;

/// <summary>The queries of one file, which are members of <c>Queries</c>.</summary>
internal sealed record QueryFileModel(string Namespace, string Path, EquatableArray<QueryModel> Queries) : FileModel(Namespace, Path);

/// <summary>A query of a file.</summary>
/// <param name="Name">The name of its method.</param>
/// <param name="Documentation">Its comment and its SQL.</param>
/// <param name="Parameters">The declarations of the method's parameters.</param>
/// <param name="Statement">Its body.</param>
/// <param name="Row">The record that is declared for its rows, if they need one.</param>
internal sealed record QueryModel(string Name, Documentation Documentation, string Parameters, BodyModel Statement, RowModel? Row);

internal sealed record RowModel(string Name, EquatableArray<RowMember> Members);

internal sealed record RowMember(string Name, string Type, string Sql);

/// <summary>The other half of a method with <c>[GeneratedSql]</c>.</summary>
/// <param name="Namespace">Its namespace, which is empty for the global one.</param>
/// <param name="Name">What tells it from all other methods there.</param>
/// <param name="Containers">The declarations of the types around it, the outermost first.</param>
/// <param name="Signature">Its declaration.</param>
/// <param name="Statement">Its body, or null if it has an error.</param>
internal sealed record MethodModel(
    string Namespace, string Name, EquatableArray<string> Containers, string Signature, BodyModel? Statement)
    : FileModel(Namespace, Name);

/// <summary>What the runtime is told of a checked statement.</summary>
/// <param name="Dialect">The dialect of its schema.</param>
/// <param name="Name">Its name, for messages.</param>
/// <param name="Template">Its SQL, with marks.</param>
/// <param name="Steps">The C# statements that describe its parameters and columns to the variable <c>sql</c>.</param>
/// <param name="Arguments">The expression for each parameter's value.</param>
/// <param name="Rows">Its rows, or null for a command.</param>
internal sealed record BodyModel(
    string Dialect, string Name, string Template, EquatableArray<string> Steps, EquatableArray<string> Arguments, RowReading? Rows)
{
    public string ResultType => Rows is null ? "global::Tablewright.Command" : $"global::Tablewright.Query<{Rows.Type}>";
}

/// <summary>The type of a row, and the expression that makes one of the variable <c>row</c>.</summary>
internal sealed record RowReading(string Type, string Expression);
