using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>A call of a function that the files do not define, which may be one of an extension that changes tables.</summary>
internal sealed class ExtensionCall(PostgresSession session, Call call, object?[] arguments, Action<Statement> apply)
{
    public ExtensionEffects Effects { get; } = new(session, call.Span, apply);

    public string Function => call.Name.Last.Text;

    public string? Schema => call.Name.Qualifier?.Text;

    public int Count => arguments.Length;

    /// <summary>Replays it, and returns whether it is such a call.</summary>
    public bool TryRun()
    {
        Action<ExtensionCall>? run = Function switch
        {
            "addgeometrycolumn" => GeometryColumns.Add,
            "dropgeometrycolumn" or "droptopogeometrycolumn" => GeometryColumns.Drop,
            "dropgeometrytable" => GeometryColumns.DropTable,
            "updategeometrysrid" => GeometryColumns.UpdateSrid,
            "addtopogeometrycolumn" => GeometryColumns.AddToTopology,
            "create_hypertable" => Hypertables.Create,
            "add_dimension" => Hypertables.AddDimension,
            "create_parent" or "create_partition" => PartitionSets.Create,
            _ => null,
        };
        run?.Invoke(this);
        return run is not null;
    }

    /// <summary>The argument with one of the names, or else the unnamed one at the position, or else the default.</summary>
    public object? Argument(int position, string names, object? fallback = null)
    {
        var named = call.Arguments.IndexWhere(argument => names.Split(' ').Contains(argument.Name));
        return named >= 0 ? arguments[named]
            : position >= 0 && position < arguments.Length && call.Arguments[position].Name is null ? arguments[position]
            : fallback;
    }

    public void ReportUnfollowed() => session.Log.ReportUnfollowed(
        $"What '{Function}' does to the schema is not followed, since the files do not tell its arguments. Write the DDL out.", call.Span);
}
