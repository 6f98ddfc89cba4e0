using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Model;
using Tablewright.Generator.Pipeline;
using Tablewright.Generator.Queries;

namespace Tablewright.Generator.Methods;

/// <summary>Checks the statement of a method against the schema, and the method against the statement.</summary>
internal sealed class SqlMethodMapper(SqlMethod method, QuerySchema schema, CancellationToken cancellationToken)
{
    /// <summary>For each C# type, the SQL type on PostgreSQL, SQLite and MySQL of a parameter that the statement does not type.</summary>
    private static readonly Dictionary<string, string[]> UsualTypes = new()
    {
        ["bool"] = ["boolean", "boolean", "tinyint(1)"],
        ["short"] = ["smallint", "smallint", "smallint"],
        ["int"] = ["integer", "int", "int"],
        ["long"] = ["bigint", "integer", "bigint"],
        ["float"] = ["real", "real", "float"],
        ["double"] = ["double precision", "real", "double"],
        ["decimal"] = ["numeric", "numeric", "decimal(28, 10)"],
        ["string"] = ["text", "text", "text"],
        ["byte[]"] = ["bytea", "blob", "blob"],
        ["global::System.Guid"] = ["uuid", "uuid", "char(36)"],
        ["global::System.DateOnly"] = ["date", "date", "date"],
        ["global::System.TimeOnly"] = ["time", "time", "time"],
        ["global::System.DateTime"] = ["timestamp", "datetime", "datetime"],
        ["global::System.DateTimeOffset"] = ["timestamptz", "timestamptz", "timestamp"],
    };

    private static readonly string[] Dialects = ["postgres", "sqlite", "mysql"];

    private readonly SourceText _source = new(new SqlFile(method.Location.Path, method.Sql.Text));

    public static Outcome<FileModel> Map(SqlMethod method, IReadOnlyList<QuerySchema> schemas, CancellationToken cancellationToken)
    {
        if (method.Fault is { } fault)
        {
            return Outcome.Failure<FileModel>(
                CheckedSqlRules.Method, $"'{method.Name}' cannot have [GeneratedSql]: {fault}.", method.Location);
        }

        var schema = QuerySchema.Choose(schemas, method.SchemaNamespace, "[GeneratedSql(\"...\", Namespace = \"{0}\")]", out var problem);
        var (body, diagnostics) = schema is null
            ? Outcome.Failure<BodyModel>(CheckedSqlRules.NoSchema, problem, method.Location)
            : Outcome.Guard($"checking {method.Name}", method.Location, new SqlMethodMapper(method, schema, cancellationToken).MapBody);

        var result = method.Row is { } row ? $"global::Tablewright.Query<{row.Type.Spelling}>" : "global::Tablewright.Command";
        var parameters = method.Parameters.Select(each => $"{each.Modifiers}{each.Type.Spelling} {TypeNames.Escape(each.Name)}");
        var signature =
            TypeNames.Resolve($"{method.Modifiers}{result} {TypeNames.Escape(method.Name)}({string.Join(", ", parameters)})", schema);
        var name =
            $"{method.Name} {string.Join(" ", method.Containers)} {string.Join(", ", method.Parameters.Select(each => each.Type.Name))}";
        return new(new MethodModel(method.Namespace, name, method.Containers, signature, body), diagnostics);
    }

    private Outcome<BodyModel> MapBody()
    {
        var statement = Check();
        var found = statement.Diagnostics.Select(diagnostic => diagnostic with
        {
            Location = method.Sql.Locate(new(diagnostic.Location.Offset, diagnostic.Location.Offset + diagnostic.Location.Length)),
        });
        if (statement.HasErrors)
        {
            return new(null, found.ToEquatableArray());
        }

        var builder = new StatementBuilder(schema, statement, method.Sql.Locate);
        var arguments = statement.Parameters.Select((parameter, index) => MapArgument(builder, parameter, builder.AddParameter(index)))
            .ToList();
        foreach (var unused in method.Parameters.Except(statement.Parameters.Select(Match)))
        {
            builder.Diagnostics.Add(new(CheckedSqlRules.Parameter, $"The statement has no parameter '@{unused!.Name}'.", unused.Location));
        }

        var rows = method.Row is { } row ? new RowMapper(builder, row, _source.Whole).Map() : null;
        return new(builder.Build(method.Name, _source.Whole, arguments, rows), found.Concat(builder.Diagnostics).ToEquatableArray());
    }

    /// <summary>Where the statement does not say what type a parameter has, the method does.</summary>
    private CheckedStatement Check()
    {
        var statement = schema.Compilation.Check(_source, _source.Whole, null, cancellationToken);
        List<GivenType> given = [];
        foreach (var parameter in statement.Parameters.Where(each => each.Type.Kind == TypeKind.Unknown || each.Type.Name.Name == ""))
        {
            if (Match(parameter) is { } own && UsualTypes.TryGetValue((parameter.IsList ? own.Item : own.Type)?.Name ?? "", out var types))
            {
                given.Add(new(parameter.Name ?? $"{parameter.Number}", types[Array.IndexOf(Dialects, schema.Dialect)]));
            }
        }

        return given.Count == 0 ? statement : schema.Compilation.Check(_source, _source.Whole, given, cancellationToken);
    }

    /// <summary>A parameter goes by its name, or else by its number.</summary>
    private MethodParameter? Match(QueryParameter parameter) => parameter.Name is not { } name
        ? method.Parameters.ElementAtOrDefault(parameter.Number - 1)
        : method.Parameters.FirstOrDefault(own => own.Name == name)
            ?? method.Parameters.FirstOrDefault(own => RowMapper.AreAlike(own.Name, name));

    private string MapArgument(StatementBuilder builder, QueryParameter parameter, Input input)
    {
        var shown = parameter.Name is null ? $"number {parameter.Number}" : $"'{parameter.Name}'";
        var wanted = TypeNames.Short(input.IsList ? $"IEnumerable<{input.Type}>" : input.Type);
        if (Match(parameter) is not { } own)
        {
            return Fail($"'{method.Name}' has no parameter {shown}. Add one of the type {wanted}.");
        }

        var given = TypeNames.Resolve((input.IsList ? own.Item?.Spelling : own.Type.Name) ?? "", schema);
        if (!TypeNames.Fits(given, input.Type))
        {
            return Fail($"'{own.Name}' is {TypeNames.Short(TypeNames.Resolve(own.Type.Spelling, schema))}, but here it must be {wanted}.");
        }

        if (own.Type.IsNullable && !input.IsNullable)
        {
            var remedy = input.IsList ? "" : $", or write sqlc.narg({own.Name}) to send a null all the same";
            return Fail($"'{own.Name}' can be null, which the statement does not provide for. Leave out the '?'{remedy}.");
        }

        var value = TypeNames.Escape(own.Name);
        var isWidened = TypeNames.Short(given) != TypeNames.Short(input.Type);
        var items = isWidened ? $"global::System.Linq.Enumerable.Select({value}, static item => ({input.Type})item)" : value;
        return input.IsList
            ? input.ArgumentFrom(items, input.IsNullable && own.Type.TakesNull ? value : null)
            : isWidened ? $"({input.Type}?){value}" : value;

        string Fail(string message)
        {
            builder.Report(CheckedSqlRules.Parameter, message, parameter.Places[0]);
            return "";
        }
    }
}
