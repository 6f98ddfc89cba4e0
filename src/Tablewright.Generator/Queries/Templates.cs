using System.Text;
using Tablewright.Compiler.Queries;

namespace Tablewright.Generator.Queries;

/// <summary>Writes the SQL of a statement with the <see cref="CheckedMarks"/> at which the runtime has something to add.</summary>
internal sealed class Templates
{
    private readonly StringBuilder _template = new();

    private Templates()
    {
    }

    public static string Of(CheckedStatement statement, string dialect, bool readsRows)
    {
        var writer = new Templates();
        writer.WriteTraits(statement, readsRows);

        // MySQL would lose the order of a query that another is put around, so it gets further columns instead.
        var (wraps, repeats) = (readsRows && dialect == "postgres", readsRows && dialect == "mysql");
        var isUnion = statement.Sql.Count(piece => piece.Mark == PieceMark.ItemsEnd) > 1;
        for (var index = 0; index < statement.Sql.Count; index++)
        {
            var piece = statement.Sql[index];
            switch (piece)
            {
                case { Form: ListForm.In }:
                    writer.Mark(piece.IsNegated ? CheckedMarks.NotIn : CheckedMarks.In, piece.Parameter);
                    break;
                case { Parameter: >= 0 }:
                    writer.Mark(CheckedMarks.Parameter, piece.Parameter);
                    break;
                case { Mark: PieceMark.None }:
                    writer._template.Append(piece.Text);
                    break;
                case { Mark: PieceMark.Schema }:
                    writer.Mark(CheckedMarks.Schema, piece.Text);
                    break;
                case { Mark: PieceMark.SchemaInString }:
                    writer.Mark(CheckedMarks.SchemaInString, piece.Text);
                    break;
                case { Mark: PieceMark.FixedSchema }:
                    writer.Mark(CheckedMarks.FixedSchema, piece.Text);
                    break;
                case { Mark: PieceMark.Body } when wraps:
                    var asWrite = index == 0 ? CheckedMarks.Write : CheckedMarks.WriteAfterWith;
                    writer.Mark(statement.Kind == StatementKind.Select ? CheckedMarks.Select : asWrite);
                    break;
                case { Mark: PieceMark.ItemStart } when repeats && CanRepeat(statement, statement.Columns[piece.Column], isUnion):
                    writer.Mark(CheckedMarks.Item, piece.Column);
                    break;
                case { Mark: PieceMark.ItemEnd or PieceMark.ItemsEnd } when repeats:
                    writer.Mark(piece.Mark == PieceMark.ItemEnd ? CheckedMarks.ItemEnd : CheckedMarks.ItemsEnd);
                    break;
            }
        }

        return writer._template.ToString();
    }

    /// <summary>
    /// What may have an effect is not worked out twice. Nor is a condition, which is read well enough as it is. The sides of a UNION get
    /// only forms that are equal whenever their values are, which the texts of two decimals are not.
    /// </summary>
    private static bool CanRepeat(CheckedStatement statement, ResultColumn column, bool isUnion) =>
        (column.Column is not null || !(statement.MayWrite || column.Type.Name.Name == "tinyint"))
        && (!isUnion || column.Type.Name.Name is "float" or "bit");

    private void WriteTraits(CheckedStatement statement, bool readsRows)
    {
        (char Letter, bool Holds)[] traits =
        [
            (CheckedMarks.IsWrite, statement.MayWrite),
            (CheckedMarks.MayWriteSeveral, statement.MayWriteSeveral),
            (CheckedMarks.IsOpaque, statement.Kind == StatementKind.Other || (statement.Columns.Count > 0 && !readsRows)),
        ];
        _template.Append([.. traits.Where(trait => trait.Holds).Select(trait => trait.Letter), CheckedMarks.Separator]);
    }

    private void Mark(char letter, object? operand = null) =>
        _template.Append(CheckedMarks.Separator).Append(letter).Append(operand).Append(CheckedMarks.Separator);
}
