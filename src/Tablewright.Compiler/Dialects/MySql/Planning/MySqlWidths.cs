using Tablewright.Compiler.Dialects.MySql.Replay;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;

namespace Tablewright.Compiler.Dialects.MySql.Planning;

/// <summary>Tells the changes of a type that leave every value as it is. Outside strict mode the engine cuts values unasked.</summary>
internal static class MySqlWidths
{
    /// <summary>In each, a type holds all values of those before it.</summary>
    private static readonly string[][] Ladders =
    [
        ["tinyint", "smallint", "mediumint", "int", "bigint"],
        ["tinytext", "text", "mediumtext", "longtext"],
        ["tinyblob", "blob", "mediumblob", "longblob"],
        ["json", "longtext"],
        ["float", "double"],
        ["date", "datetime"],
    ];

    public static bool KeepsValues(ColumnState before, ColumnState after)
    {
        var (from, to) = (before.Type.Spelled, after.Type.Spelled);
        var keepsLetters = before.CharacterSet == after.CharacterSet || before.CharacterSet is null
            || (after.CharacterSet == TableEditor.DefaultCharacterSet && before.CharacterSet != "binary");

        // A column that starts to count gives a new number to a row that has 0.
        var renumbers = after.IsIdentity && !before.IsIdentity;
        return keepsLetters && !renumbers && (from.Spelling == to.Spelling || Widens(from, to));
    }

    private static bool Widens(DataType from, DataType to)
    {
        var (word, next) = (from.Name.Name.Split(' ')[0], to.Name.Name.Split(' ')[0]);
        var (wasUnsigned, isUnsigned) = (from.Spelling.Contains("unsigned"), to.Spelling.Contains("unsigned"));
        if (from.Labels.Count > 0)
        {
            return (word == next && !from.Labels.Except(to.Labels).Any()) || next is "text" or "mediumtext" or "longtext";
        }

        if (isUnsigned && !wasUnsigned)
        {
            return false;
        }

        var steps = Array.Find(Ladders, ladder => ladder.Contains(word) && ladder.Contains(next));
        if (steps is not null && (word != next || steps == Ladders[0]))
        {
            var climb = Array.IndexOf(steps, next) - Array.IndexOf(steps, word);
            return (wasUnsigned == isUnsigned ? climb >= 0 : climb > 0) && (next != "double" || to.Modifiers.Count == 0);
        }

        return (word, from.Modifiers.ToList(), next, to.Modifiers.ToList()) switch
        {
            ("decimal", [var digits, var scale], "decimal", [var newDigits, var newScale]) =>
                newScale >= scale && newDigits - newScale >= digits - scale,
            ("char" or "varchar", _, "text" or "mediumtext" or "longtext", _) => true,
            ("varbinary", _, "blob" or "mediumblob" or "longblob", _) => true,
            ("char", [var length], "varchar", [var newLength]) => newLength >= length,
            (not "binary", [var length], _, [var newLength]) when word == next => newLength >= length,
            ("datetime" or "timestamp" or "time", [], _, _) => word == next,
            _ => false,
        };
    }
}
