namespace Tablewright.Judge.Model;

/// <summary>One case: the rows of the tables, a statement, and those of its values that a compiled form takes as arguments.</summary>
internal sealed record Example(Dictionary<TableModel, List<object?[]>> Rows, Statement Statement, Constant[] Arguments, int PageSize);
