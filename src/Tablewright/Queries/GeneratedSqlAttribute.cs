namespace Tablewright;

/// <summary>
/// Gives a partial method its body: a statement that is checked against the schema. The method returns a <see cref="Query{T}"/>, whose
/// rows take the columns by name, or a <see cref="Command"/>. Its parameters are the statement's.
/// </summary>
/// <param name="sql">The statement.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class GeneratedSqlAttribute(string sql) : Attribute
{
    /// <summary>The statement.</summary>
    public string Sql => sql;

    /// <summary>The namespace of the schema, where there are several.</summary>
    public string? Namespace { get; set; }
}
