using System.Data.Common;
using System.Globalization;
using Tablewright.Infrastructure;
using Tablewright.Rendering;

namespace Tablewright.Tree;

/// <summary>The user's own SQL, which the compiler has checked and typed.</summary>
/// <param name="Dialect">The dialect of its schema as settings name it.</param>
/// <param name="Name">Its name, for messages.</param>
/// <param name="Pieces">Its template: a mark at each even index, and SQL at each odd one. See <see cref="CheckedMarks"/>.</param>
/// <param name="Parameters">Its parameters.</param>
/// <param name="Columns">The columns of its result.</param>
internal sealed record CheckedStatement(string Dialect, string Name, string[] Pieces, ParameterNode[] Parameters, IColumn[] Columns)
    : StatementNode
{
    public bool IsWrite { get; } = Pieces[0].Contains(CheckedMarks.IsWrite, StringComparison.Ordinal);

    public bool MayWriteSeveral { get; } = Pieces[0].Contains(CheckedMarks.MayWriteSeveral, StringComparison.Ordinal);

    public bool IsOpaque { get; } = Pieces[0].Contains(CheckedMarks.IsOpaque, StringComparison.Ordinal);

    public int OperandAt(int mark) => int.Parse(Pieces[mark].AsSpan(1), CultureInfo.InvariantCulture);

    /// <summary>
    /// The marks that start those columns of a list which are selected once more at its end, in the form that their type is read from.
    /// </summary>
    public List<int> RepeatedItemsBefore(int end)
    {
        List<int> marks = [];
        for (var mark = end - 2; mark > 0 && Pieces[mark][0] != CheckedMarks.ItemsEnd; mark -= 2)
        {
            if (Pieces[mark][0] == CheckedMarks.Item && Columns[OperandAt(mark)].Type.WrapsSelected)
            {
                marks.Insert(0, mark);
            }
        }

        return marks;
    }

    /// <summary>Where each column is read from, or null if each is in its own place.</summary>
    public int[]? Ordinals()
    {
        var end = Enumerable.Range(1, (Pieces.Length / 2) - 1).FirstOrDefault(index => Pieces[2 * index][0] == CheckedMarks.ItemsEnd);
        var repeated = RepeatedItemsBefore(2 * end).ConvertAll(OperandAt);
        return repeated is []
            ? null
            : [.. Columns.Select((_, index) => repeated.Contains(index) ? Columns.Length + repeated.IndexOf(index) : index)];
    }
}

/// <summary>The place of an argument. One text serves for all values, and is written as for one that is not null.</summary>
internal sealed class CheckedArgumentNode<T>(int index, SqlType<T> type) : ParameterNode<T>(type, default(T) is null)
{
    public override bool IsConstant => false;

    public override bool IsNull(object?[]? arguments) => arguments is not null && arguments[index] is null;

    public override T? ValueFrom(object?[]? arguments) => (T?)arguments![index];
}

/// <summary>The place of an argument that is an array of the values for IN.</summary>
internal sealed class ListArgumentNode<T>(int index, SqlType<T> type) : ParameterNode(canBeNull: false)
{
    public override bool IsList => true;

    public override bool IsConstant => false;

    public override SqlType SqlType => type;

    public override SqlType TypeIn(Dialect dialect) => type;

    public override bool IsNull(object?[]? arguments) => false;

    public override object? GetValue(object?[]? arguments) => arguments![index];

    public override DbParameter CreateParameter(Dialect dialect, object?[]? arguments)
    {
        var values = (T[])arguments![index]!;
        return Array.Exists(values, value => value is null)
            ? throw new ValueException("A list for IN holds a null. Leave it out, and test for NULL with IS NULL.")
            : type.CreateListParameter(values);
    }

    public override string Format(Dialect dialect) => throw new System.Diagnostics.UnreachableException();
}
