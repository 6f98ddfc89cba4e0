using Tablewright.Judge.Model;

namespace Tablewright.Judge.Building;

// Writes.
internal sealed partial class Builder
{
    /// <summary>A command, or a query of untyped rows.</summary>
    public Code Statement(Statement statement)
    {
        var code = statement switch
        {
            Selection query => Query(query),
            Insert insert => Insert(insert),
            _ => Change((Change)statement),
        };
        if (statement is Write { Returning: [_, ..] items })
        {
            code = script.Call("Returning", [code, .. Terms(items)]);
        }

        script.Write($"{code.Text};");
        return statement is Write { Returning: [] } ? code : script.Call(nameof(Bridges.Untyped), code);
    }

    private static Code Record(TableModel table, Dictionary<int, object?> values)
    {
        var record = Activator.CreateInstance(table.InsertType);
        List<string> texts = [];
        foreach (var (index, value) in values.Where(pair => pair.Value is not null))
        {
            var column = table.Columns[index];
            var property = table.InsertType.GetProperty(column.Name)!;
            var code = Code.Of(value, column.Shape.Type);
            var isOptional = property.PropertyType != column.Shape.Type;
            property.SetValue(record, isOptional ? Activator.CreateInstance(property.PropertyType, [code.Value]) : code.Value);
            texts.Add($"{column.Name} = {code.Text}");
        }

        return new(record, table.InsertType, $"new() {{ {string.Join(", ", texts)} }}");
    }

    private IEnumerable<Func<Code, Code>> Assignments(TableSource target, Assignment[] assignments) =>
        assignments.Select(assignment => new Func<Code, Code>(write =>
        {
            var column = Column(new(target, assignment.Column));
            return assignment.Value is { } value ? CallWithLast("Set", [write, column], value) : script.Call("SetDefault", write, column);
        }));

    private Code Change(Change change)
    {
        var isDelete = change.Set.Length == 0;
        var start = script.Call(isDelete ? "DeleteFrom" : "Update", Source(change.Target));
        if (change.Other is { } other)
        {
            start = script.Call(isDelete ? "Using" : "From", start, Source(other));
        }

        var filters = change.Where.Length > 0 ? Each("Where", change.Where, Term) : [write => script.Call("AllRows", write)];
        return InAnyOrder(start, change.ClauseOrder, Assignments(change.Target, change.Set), filters);
    }

    private Code Insert(Insert insert)
    {
        var (target, table) = (insert.Target, insert.Target.Table);
        var code = script.Call("InsertInto", Source(target));
        if (insert.Query is { } query)
        {
            code = script.Call("Columns", [code, .. insert.Columns.Select(column => Column(new(target, column)))]);
            code = script.Call("From", code, Query(query));
        }
        else
        {
            code = insert.Set.Length > 0
                ? InAnyOrder(code, 0, Assignments(target, insert.Set))
                : script.Call("Values", code, Code.ListOf(table.InsertType, insert.Records.Select(values => Record(table, values))));
        }

        return insert.Conflict is { } conflict ? Upsert(code, insert, conflict) : code;
    }

    private Code Upsert(Code code, Insert insert, Conflict conflict)
    {
        script.Features.Add(conflict.Key is null || insert.Target.Table.Keys.Contains(conflict.Key) ? "upsert" : "no key");
        var key = (conflict.Key?.Columns ?? []).Select(column => Column(new(insert.Target, column)));
        code = script.Call("OnConflict", code, Code.ListOf(typeof(IColumn), key));
        if (conflict.Key is { QuantityAbove: { } floor })
        {
            script.Features.Add("partial index");
            code = script.Call("Where", code, script.Call(">", Column(insert.Target["Quantity"]), Code.Of(floor)));
        }

        if (conflict.Set.Length == 0)
        {
            return script.Call("DoNothing", code);
        }

        var update = script.Call("DoUpdate", code);
        return InAnyOrder(update, insert.ClauseOrder, Assignments(insert.Target, conflict.Set), Each("Where", conflict.Where, Term));
    }
}
