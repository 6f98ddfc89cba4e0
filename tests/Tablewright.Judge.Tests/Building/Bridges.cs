using System.Runtime.CompilerServices;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Building;

/// <summary>The calls that need a lambda, a conversion or an interpolated string, as methods that can be found by their types.</summary>
internal static class Bridges
{
    public static SelectQuery<object?[]> Untyped<T>(SelectQuery<T> query) => query.Map(row => ItemsOf(row));

    public static ReturningQuery<object?[]> Untyped<T>(ReturningQuery<T> query) => query.Map(row => ItemsOf(row));

    public static Condition Holds(Expr<bool> flag) => flag;

    public static Condition Holds(Expr<bool?> flag) => flag;

    public static Expr<T> PlusFragment<T>(Expr<T> left, Expr<int> right) => Sql.Fragment<T>($"{left} + {right}");

    public static Expr<T> PlusFragment<T>(Expr<T> left, int right) => Sql.Fragment<T>($"{left} + {right}");

    public static DerivedTable<T> Recursive<T>(SelectQuery<T> anchor, string name, Func<object, object> step, bool distinct) =>
        anchor.AsRecursiveCte(name, found => (SelectQuery<T>)step(found), distinct);

    public static Query<object?[]> CompiledQuery<T>(Func<IExpr[], object> build, T argument) =>
        Sql.Compile((Expr<T> first) => (Query<object?[]>)build([first])).With(argument);

    public static Query<object?[]> CompiledQuery<T1, T2>(Func<IExpr[], object> build, T1 argument1, T2 argument2) =>
        Sql.Compile((Expr<T1> first, Expr<T2> second) => (Query<object?[]>)build([first, second])).With(argument1, argument2);

    public static Command CompiledCommand<T>(Func<IExpr[], object> build, T argument) =>
        Sql.Compile((Expr<T> first) => (Command)build([first])).With(argument);

    public static Command CompiledCommand<T1, T2>(Func<IExpr[], object> build, T1 argument1, T2 argument2) =>
        Sql.Compile((Expr<T1> first, Expr<T2> second) => (Command)build([first, second])).With(argument1, argument2);

    private static object?[] ItemsOf(object? row) =>
        row is ITuple tuple ? [.. Enumerable.Range(0, tuple.Length).Select(index => Opened(tuple[index]))] : [Opened(row)];

    private static object? Opened(object? item) => item?.GetType() is { } type && type.Name.EndsWith("Record", StringComparison.Ordinal)
        ? TableModel.InOrder(type.GetProperties()).Select(property => property.GetValue(item)).ToArray()
        : item;
}
