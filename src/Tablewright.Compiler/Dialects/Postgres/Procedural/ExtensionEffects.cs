using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>Replays what an extension does to the schema as the DDL that it stands for, all of which is located at its cause.</summary>
internal sealed class ExtensionEffects(PostgresSession session, Span at, Action<Statement> apply)
{
    public PostgresSession Session { get; } = session;

    public string NameOf(DbObject item) => $"{Identifiers.Quote(Session.Store.SchemaNameOf(item))}.{Identifiers.Quote(item.Name)}";

    public void Run(string sql)
    {
        var source = new SourceText(sql, Session.Log.Locate(at));
        var faults = new DiagnosticList();
        var statements = PostgresParser.ParseText(source, source.Whole, faults);
        if (faults.Items.Count > 0)
        {
            throw SchemaException.Rejected($"This stands for SQL that is not valid: {sql}", at);
        }

        Session.Log.In(source, () => statements.ForEach(apply));
    }

    /// <summary>Hosts and images come with an extension installed, and files that use what only it has need not say so.</summary>
    public ExtensionObject AssumeInstalled(string extension, string? schema = null)
    {
        if (Session.Store.Named<ExtensionObject>(extension) is [])
        {
            schema ??= SearchPath.DefaultSchema;
            if (Session.FindSchema(schema) is null)
            {
                Session.Put(new SchemaObject { Name = schema });
            }

            Run($"CREATE EXTENSION {extension} SCHEMA {Identifiers.Quote(schema)}");
        }

        return Session.Store.Named<ExtensionObject>(extension)[0];
    }

    /// <summary>The table that an argument names, as an id or as the text of a name.</summary>
    public RelationObject? FindTable(object? value) => value switch
    {
        Oid oid => Session.Store.Find(oid.Id) as RelationObject,
        string text when PostgresParser.ParseNameText(text) is { } name => Session.FindRelation(name),
        _ => null,
    };
}
