using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>Orders text so that runs of digits compare as numbers, of any length, and come before other characters.</summary>
internal sealed class NaturalOrder : IComparer<string>
{
    public static NaturalOrder Instance { get; } = new();

    public int Compare(string x, string y)
    {
        int i = 0, j = 0;
        while (i < x.Length && j < y.Length)
        {
            var order = (Ascii.IsDigit(x[i]), Ascii.IsDigit(y[j])) switch
            {
                (true, true) => CompareNumbers(ReadNumber(x, ref i), ReadNumber(y, ref j)),
                (true, false) => -1,
                (false, true) => 1,
                _ => x[i++].CompareTo(y[j++]),
            };
            if (order != 0)
            {
                return order;
            }
        }

        return (x.Length - i).CompareTo(y.Length - j);
    }

    private static int CompareNumbers(string x, string y) => x.Length != y.Length ? x.Length - y.Length : string.CompareOrdinal(x, y);

    private static string ReadNumber(string text, ref int position)
    {
        var start = position;
        while (position < text.Length && Ascii.IsDigit(text[position]))
        {
            position++;
        }

        return text[start..position].TrimStart('0');
    }
}
