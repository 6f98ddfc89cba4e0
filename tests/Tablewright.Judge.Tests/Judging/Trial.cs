using System.Text.RegularExpressions;
using Tablewright.Judge.Building;
using Tablewright.Judge.Engines;
using Tablewright.Judge.Evaluating;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Judging;

/// <summary>Holds one case against one engine.</summary>
internal sealed partial class Trial(Engine engine, Database db, Example example)
{
    private readonly SortedSet<string> _passed = new(StringComparer.Ordinal);
    private Script _script = new();
    private string _check = "";
    private Func<SqlText>? _sql;

    public async Task<Verdict> RunAsync()
    {
        try
        {
            var count = await CheckAsync();
            return new(Outcome.Right) { Features = _passed, HasRows = count > 0 };
        }
        catch (UndecidedException undecided)
        {
            return new(Outcome.Undecided, undecided.Message);
        }
        catch (Exception error) when (Refusal.Of(error, engine, _script.Features) is { } refusal)
        {
            return new(Outcome.Refused, refusal.Phrase);
        }
        catch (Exception error)
        {
            var reason = error is WrongAnswerException ? Verdict.WrongAnswer : Particulars().Replace(error.Message, "_");
            return new(Outcome.Wrong, $"{_check}: {reason}") { Features = _script.Features, Details = Describe(error) };
        }
    }

    [GeneratedRegex("""'[^' ]*'|"[^"]*"|`[^`]*`|\b\w+\.\w+|(?<=near ).*|\n.*|\d+""", RegexOptions.Singleline)]
    private static partial Regex Particulars();

    private static void Expect(Answer expected, List<object?[]> actual)
    {
        if (!expected.Allows(actual))
        {
            throw new WrongAnswerException(expected.ToString(), Display.Of(actual));
        }
    }

    private static void Expect<T>(T expected, T actual)
    {
        if (!Equals(expected, actual))
        {
            throw new WrongAnswerException(Display.Of(expected), Display.Of(actual));
        }
    }

    /// <summary>Gives the number of rows that were read or written.</summary>
    private async Task<int> CheckAsync()
    {
        var evaluator = new Evaluator(engine, example.Rows);
        T Certain<T>(T expected) =>
            evaluator.HasGuessed ? throw new UndecidedException("Plain SQL reads a column with several values in its group.") : expected;

        try
        {
            return example.Statement is Write write
                ? await CheckAsync(write, Certain(evaluator.Effect(write)))
                : await CheckAsync((Selection)example.Statement, Certain(evaluator.Answer((Selection)example.Statement)).Decided());
        }
        catch (MustBeRefusedException meaningless)
        {
            _check = "refusal";
            var statement = Build();
            await (statement is Command command ? command.ExecuteAsync(db) : (Task)ReadAsync((Query<object?[]>)statement));
            throw new WrongAnswerException($"a refusal, since {meaningless.Message}", "none");
        }
    }

    /// <summary>Runs the check that a case stands on, so that a refusal of it ends the case.</summary>
    private async Task RequireAsync(string name, Func<Task> check)
    {
        _check = name;
        await check();
        _passed.UnionWith([name, .. _script.Features]);
    }

    /// <summary>Runs a check of another form of the statement, which the manual may rule out.</summary>
    private async Task AlsoAsync(string name, Func<Task> check)
    {
        try
        {
            await RequireAsync(name, check);
        }
        catch (Exception error) when (Refusal.Of(error, engine, _script.Features) is not null)
        {
            _passed.Add($"refused {name}");
        }
    }

    private object Build(bool spellsOutLists = false)
    {
        (_script, _sql) = (new(), null);
        return new Builder(_script) { SpellsOutLists = spellsOutLists }.Statement(example.Statement).Value!;
    }

    private object Compile()
    {
        (_script, _sql) = (new(), null);
        Func<IExpr[], object> build = arguments =>
        {
            var named = arguments.Select((argument, index) => new Code(argument, argument.GetType(), $"argument{index + 1}"));
            return new Builder(_script) { Arguments = example.Arguments.Zip(named).ToDictionary() }.Statement(example.Statement).Value!;
        };
        var method = example.Statement is Write { Returning: [] } ? nameof(Bridges.CompiledCommand) : nameof(Bridges.CompiledQuery);
        var values = example.Arguments.Select(argument => Code.Of(argument.Value, argument.Shape.Type));
        var compiled = _script.Call(method, [new(build, build.GetType(), "that"), .. values]);
        _script.Write($"{compiled.Text};");
        return compiled.Value!;
    }

    private async Task LoadAsync()
    {
        _check = "loading";
        foreach (var table in engine.Tables)
        {
            await ((Command)new Builder(new()).Statement(new Change(new(table, null))).Value!).ExecuteAsync(db);
        }

        foreach (var (table, rows) in example.Rows)
        {
            var insert = new Insert(new(table, null)) { Records = rows.ConvertAll(row => row.Index().ToDictionary()) };
            await ((Command)new Builder(new()).Statement(insert).Value!).ExecuteAsync(db);
        }
    }

    private string Describe(Exception error)
    {
        var rows = from table in example.Rows
                   from row in table.Value
                   let cells = table.Key.Columns.Zip(row).Where(cell => cell.Second is not null)
                   select $"{table.Key.Name}: {string.Join(", ", cells.Select(cell => $"{cell.First.Name} = {Display.Of(cell.Second)}"))}";
        var isExplained = error is WrongAnswerException or InvalidQueryException or ValueException or System.Data.Common.DbException;
        return string.Join('\n', [.. rows, _script.ToString(), ShowSql(), isExplained ? error.Message : error.ToString()]);
    }

    private string ShowSql()
    {
        try
        {
            return _sql?.Invoke() is { } sql ? $"SQL: {sql.Text} -- {Display.Of(sql.Values)}" : "No SQL.";
        }
        catch (Exception)
        {
            return "No SQL.";
        }
    }
}
