using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Mapping;
using Tablewright.Generator.Model;
using Tablewright.Generator.Naming;
using Tablewright.Generator.Pipeline;

namespace Tablewright.Generator.Queries;

/// <summary>The right queries of a file, and where the name of each stands.</summary>
internal sealed record BoundFile(QueryFileModel Model, EquatableArray<SourceLocation> Places);

/// <summary>Checks the queries of one file, and decides their C#.</summary>
internal sealed class QueryFileMapper(QuerySchema schema, SourceText source, string @namespace, CancellationToken cancellationToken)
{
    public static Outcome<BoundFile> Map(QueryFileInput input, IReadOnlyList<QuerySchema> schemas, CancellationToken cancellationToken)
    {
        var start = SourceLocation.StartOf(input.File.Path);
        if (input.IsUnreadable)
        {
            return Outcome.Failure<BoundFile>(GeneratorRules.Unreadable, $"'{input.RelativePath}' cannot be read as text.", start);
        }

        var how = $"<SqlQueries Include=\"{input.RelativePath.Replace("{", "{{").Replace("}", "}}")}\" Namespace=\"{{0}}\" />";
        if (QuerySchema.Choose(schemas, input.Namespace, how, out var problem) is not { } schema)
        {
            // In a project that has nothing to do with a schema, the file is another tool's.
            return schemas.Count == 0 && !input.IsNamed ? new(null) : Outcome.Failure<BoundFile>(CheckedSqlRules.NoSchema, problem, start);
        }

        var @namespace = SchemaNames.Escape(schema.IsReferenced ? input.OwnNamespace : schema.Namespace);
        return Outcome.Guard(
            "reading this file", start, () => new QueryFileMapper(schema, new(input.File), @namespace, cancellationToken).Map(input));
    }

    /// <summary>Gives each of several things that want one name a number after it, but for the first.</summary>
    private static List<string> Numbered(IEnumerable<string> wanted)
    {
        var names = wanted.ToList();
        HashSet<string> all = [.. names], given = [];
        for (var index = 0; index < names.Count; index++)
        {
            if (!given.Add(names[index]))
            {
                names[index] = Enumerable.Range(2, names.Count + 1).Select(number => $"{names[index]}{number}").First(all.Add);
            }
        }

        return names;
    }

    private static List<string> ParameterNames(CheckedStatement statement)
    {
        // A parameter with a name of its own keeps it.
        var namedFirst = statement.Parameters.OrderBy(parameter => parameter.Name is null).ToList();
        var names =
            Numbered(namedFirst.Select(parameter => CamelCase(parameter.Name ?? parameter.SuggestedName ?? $"arg{parameter.Number}")));
        return statement.Parameters.Select(parameter => names[namedFirst.IndexOf(parameter)])
            .Select(SchemaNames.Escape).ToList();
    }

    private static string CamelCase(string sqlName)
    {
        var name = PlainName.Of(sqlName);
        return char.ToLowerInvariant(name[0]) + name[1..];
    }

    private Outcome<BoundFile> Map(QueryFileInput input)
    {
        if (schema.HasType($"global::{@namespace}.Queries"))
        {
            var message = $"The schema has a type or a SQL schema that is named Queries in {@namespace}, where this file's class goes. "
                + "Rename it, or use [GeneratedSql].";
            return Outcome.Failure<BoundFile>(CheckedSqlRules.NameTaken, message, source.Locate(default));
        }

        var file = QueryFile.Split(source);
        List<SchemaDiagnostic> diagnostics = [.. file.Diagnostics];
        List<(QueryModel Model, SourceLocation Place)> queries = [];
        foreach (var query in file.Queries)
        {
            var place = source.Locate(query.NameSpan);
            var (model, found) = Outcome.Guard($"checking {query.Name}", place, () => MapQuery(query));
            diagnostics.AddRange(found);
            if (model is not null)
            {
                queries.Add((model, place));
            }
        }

        var models = new QueryFileModel(@namespace, input.RelativePath, queries.Select(query => query.Model).ToEquatableArray());
        return new(new(models, queries.Select(query => query.Place).ToEquatableArray()), diagnostics.ToEquatableArray());
    }

    private Outcome<QueryModel> MapQuery(NamedQuery query)
    {
        var statement = schema.Compilation.Check(source, query.Span, null, cancellationToken);
        if (statement.HasErrors)
        {
            return new(null, statement.Diagnostics);
        }

        var name = SchemaNames.Members([query.Name], "Queries")[query.Name];
        var builder = new StatementBuilder(schema, statement, source.Locate);
        var parameters = ParameterNames(statement).Select((each, index) => (Name: each, Input: builder.AddParameter(index))).ToList();
        var (reading, row) = MapRows(builder, PlainName.Of(query.Name) + "Row");
        var arguments = parameters.Select(each => each.Input.ArgumentFrom(each.Name, each.Input.IsNullable ? each.Name : null));
        var body = builder.Build(name, query.Span, arguments, reading);
        var declarations = string.Join(", ", parameters.Select(each => $"{each.Input.DeclaredType} {each.Name}"));
        var documentation = new Documentation(source[query.Span].Trim(), query.Comment);
        return new(
            body is null ? null : new(name, documentation, declarations, body, row),
            statement.Diagnostics.Concat(builder.Diagnostics).ToEquatableArray());
    }

    private (RowReading? Reading, RowModel? Row) MapRows(StatementBuilder builder, string rowName)
    {
        var statement = builder.Statement;
        if (!builder.HasRows)
        {
            return default;
        }

        if (builder.WholeResult() is { } table)
        {
            return (builder.AddRecord(statement.Tables[0], table), null);
        }

        if (statement.Columns.Count == 1)
        {
            return (builder.AddColumn(0), null);
        }

        while (schema.HasType($"global::{@namespace}.{rowName}"))
        {
            rowName += "_";
        }

        var values = builder.AddValues();
        var plain = Numbered(values.Select(value => PlainName.Of(value.Name)));
        var names = plain.ConvertAll(each => SchemaNames.IsInherited(each) || each == rowName ? each + "_" : each);
        var members = values.Select((value, index) => new RowMember(names[index], value.Reading.Type, value.Sql));
        var assignments = values.Select((value, index) => $"{names[index]} = {value.Reading.Expression}");
        return (new($"global::{@namespace}.{rowName}", $"new() {{ {string.Join(", ", assignments)} }}"),
            new(rowName, members.ToEquatableArray()));
    }
}
