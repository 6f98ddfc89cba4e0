using System.Text;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Queries;

namespace Tablewright.Generator.Queries;

/// <summary>Writes the SQL of a statement with the <see cref="CheckedMarks"/> at which the runtime has something to add.</summary>
internal sealed class Templates
{
    private const string Gap = @"(?>\s+|/\*.*?\*/|(--|#)[^\r\n]*)*";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline;

    private static readonly Regex ListOpening = new($@"(?<not>(?<!--[^\r\n']*)\bNOT\b{Gap})?\bIN{Gap}\({Gap}\z", Options);
    private static readonly Regex ListClosing = new($@"\A{Gap}\)", Options);

    private readonly StringBuilder _template = new();
    private string _text = "";

    private Templates()
    {
    }

    public static string Of(CheckedStatement statement, string dialect, bool readsRows)
    {
        var writer = new Templates();
        writer.WriteTraits(statement, readsRows);

        // MySQL would lose the order of a query that another is put around, so it gets further columns instead.
        var (wraps, repeats) = (readsRows && dialect == "postgres", readsRows && dialect == "mysql");
        for (var index = 0; index < statement.Sql.Count; index++)
        {
            var piece = statement.Sql[index];
            switch (piece)
            {
                case { Form: ListForm.In }:
                    writer.WriteList(piece.Parameter);
                    writer._text = ListClosing.Replace(statement.Sql[++index].Text, "");
                    break;
                case { Parameter: >= 0 }:
                    writer.Mark(CheckedMarks.Parameter, piece.Parameter);
                    break;
                case { Mark: PieceMark.None }:
                    writer._text += piece.Text;
                    break;
                case { Mark: PieceMark.Schema }:
                    writer.Mark(CheckedMarks.Schema, piece.Text);
                    break;
                case { Mark: PieceMark.Body } when wraps:
                    var asWrite = index == 0 ? CheckedMarks.Write : CheckedMarks.WriteAfterWith;
                    writer.Mark(statement.Kind == StatementKind.Select ? CheckedMarks.Select : asWrite);
                    break;
                case { Mark: PieceMark.ItemStart } when repeats && CanRepeat(statement, statement.Columns[piece.Column]):
                    writer.Mark(CheckedMarks.Item, piece.Column);
                    break;
                case { Mark: PieceMark.ItemEnd or PieceMark.ItemsEnd } when repeats:
                    writer.Mark(piece.Mark == PieceMark.ItemEnd ? CheckedMarks.ItemEnd : CheckedMarks.ItemsEnd);
                    break;
            }
        }

        return writer._template.Append(writer._text).ToString();
    }

    /// <summary>What may have an effect is not worked out twice. Nor is a condition, which is read well enough as it is.</summary>
    private static bool CanRepeat(CheckedStatement statement, ResultColumn column) =>
        column.Column is not null || !(statement.MayWrite || column.Type.Name.Name == "tinyint");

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

    /// <summary>The mark stands for IN and its parentheses too, since each engine takes a list in a form of its own.</summary>
    private void WriteList(int parameter)
    {
        var opening = ListOpening.Match(_text);
        _text = opening.Success ? _text[..opening.Index] : throw new InvalidOperationException("A list lacks its IN.");
        Mark(opening.Groups["not"].Success ? CheckedMarks.NotIn : CheckedMarks.In, parameter);
    }

    private void Mark(char letter, object? operand = null)
    {
        _template.Append(_text).Append(CheckedMarks.Separator).Append(letter).Append(operand).Append(CheckedMarks.Separator);
        _text = "";
    }
}
