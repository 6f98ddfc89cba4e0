using Tablewright.MySql.Execution;
using Tablewright.MySql.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Writes;

/// <summary>A procedure gives its outputs to user variables, which a second statement selects.</summary>
internal static class ProcedureCalls
{
    public static PlainStatement WithVariables(PlainStatement call)
    {
        var sql = new SqlParts().Add("SET ")
            .Add(call.Outputs.Index(), ", ", static (list, output) => list.Add(Variable(output.Index)).Add(" = ").Add(output.Item.Argument))
            .Add("; ");
        List<object> arguments = [.. call.Outputs.Select(output => output.Argument)];
        foreach (var (text, hole) in call.Text.Texts.Zip(call.Text.Holes))
        {
            sql.Add(text).Add(arguments.IndexOf(hole) is >= 0 and var index ? Variable(index) : hole);
        }

        return new(sql.Add(call.Text.Texts[^1]).ToNode());
    }

    public static async Task<List<object[]>> RunAsync(StepRunner steps, PlainStatement call)
    {
        await steps.ExecuteAsync(call).ConfigureAwait(false);
        var outputs = call.Outputs.Select((output, index) => output.Column.WithNode(new OrNullNode(Variable(index))));
        return await steps.QueryAsync(new SelectNode([.. outputs])).ConfigureAwait(false);
    }

    private static FunctionNode Variable(int index) => SqlParts.Template($"/*!@tablewright_output{index}*/");
}
