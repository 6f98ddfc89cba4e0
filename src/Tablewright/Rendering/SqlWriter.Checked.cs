using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright.Rendering;

// Checked SQL. Some types are read from another form than they have, as an enum is from its text. That form is selected around the
// user's statement or beside its columns, and never in their place, where ORDER BY and DISTINCT would see it.
internal sealed partial class SqlWriter
{
    private const string ResultName = "tablewright_result";

    private void WriteChecked(CheckedStatement statement)
    {
        if (!Dialect.Name.StartsWith(statement.Dialect, StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidQueryException(
                $"'{statement.Name}' belongs to a schema for {statement.Dialect}, and this database is {Dialect.Name}.");
        }

        _isWrite |= statement.IsWrite;
        Write(statement.Pieces[1]).WritePieces(statement, 2, statement.Pieces.Length);
    }

    private void WritePieces(CheckedStatement statement, int start, int end)
    {
        var pieces = statement.Pieces;
        for (var mark = start; mark < end; mark += 2)
        {
            switch (pieces[mark][0])
            {
                case CheckedMarks.Parameter:
                    WriteParameter(statement.Parameters[statement.OperandAt(mark)]);
                    break;
                case CheckedMarks.In or CheckedMarks.NotIn:
                    var list = statement.Parameters[statement.OperandAt(mark)];
                    var (before, after) = Dialect.AroundList(pieces[mark][0] == CheckedMarks.NotIn, list.SqlType.Innermost);
                    Write(before).Write(list).Write(after);
                    break;
                case CheckedMarks.Schema:
                    WriteName(ActualSchema(pieces[mark][1..])).Write(".");
                    break;
                case CheckedMarks.SchemaInString:
                    var quoted = _text.Length;
                    WriteName(ActualSchema(pieces[mark][1..]));
                    _text.Replace(@"\", @"\\", quoted, _text.Length - quoted).Replace("'", "''", quoted, _text.Length - quoted).Append('.');
                    break;
                case CheckedMarks.FixedSchema when pieces[mark][1..] is var schema && ActualSchema(schema) != schema:
                    throw new InvalidQueryException(
                        $"'{statement.Name}' names objects of the schema '{schema}', and in such a statement no other can take its place. "
                        + "Use Statement with the table in a hole, or run it without WithSchema.");
                case CheckedMarks.ItemsEnd:
                    statement.RepeatedItemsBefore(mark).ForEach(item => Write(", ").WriteItemAgain(statement, item));
                    break;
                case CheckedMarks.Select or CheckedMarks.Write or CheckedMarks.WriteAfterWith
                    when Array.Exists(statement.Columns, column => column.Type.WrapsSelected):
                    WriteAround(statement, mark);
                    return;
            }

            Write(pieces[mark + 1]);
        }
    }

    private string ActualSchema(string declared) => _schemaMap?.GetValueOrDefault(declared) ?? declared;

    private void WriteItemAgain(CheckedStatement statement, int mark)
    {
        var start = _text.Length;
        var end = mark + 2;
        while (statement.Pieces[end][0] != CheckedMarks.ItemEnd)
        {
            end += 2;
        }

        WritePieces(statement, mark, end);
        var expression = _text.ToString(start, _text.Length - start);
        _text.Length = start;
        statement.Columns[statement.OperandAt(mark)].Type.WriteSelected(this, Verbatim($"({expression})"), isNested: false);
    }

    private void WriteAround(CheckedStatement statement, int mark)
    {
        var result = $"{ResultName} ({string.Join(", ", statement.Columns.Select((_, index) => DerivedNode.ColumnName(index)))})";
        var kind = statement.Pieces[mark][0];
        if (kind == CheckedMarks.Select)
        {
            WriteResultColumns(statement).WriteBody(statement, mark).Write(" AS ").Write(result);
        }
        else
        {
            Write(kind == CheckedMarks.Write ? "WITH " : ", ").Write(result).Write(" AS ");
            WriteBody(statement, mark).Write(" ").WriteResultColumns(statement).Write(ResultName);
        }
    }

    private SqlWriter WriteBody(CheckedStatement statement, int mark)
    {
        Write("(").Write(statement.Pieces[mark + 1]).WritePieces(statement, mark + 2, statement.Pieces.Length);
        return Write("\n)");
    }

    private SqlWriter WriteResultColumns(CheckedStatement statement)
    {
        foreach (var (index, column) in statement.Columns.Index())
        {
            Write(index == 0 ? "SELECT " : ", ");
            column.Type.WriteSelected(this, Verbatim($"{ResultName}.{DerivedNode.ColumnName(index)}"), isNested: false);
        }

        return Write(" FROM ");
    }

    private static FragmentNode Verbatim(string sql) => new([sql], [], isExpression: false);
}
