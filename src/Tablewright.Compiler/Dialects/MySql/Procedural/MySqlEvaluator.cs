using System.Text.RegularExpressions;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.MySql.Procedural;

/// <summary>MySQL's operators and casts. A truth is a number, and texts compare without letter case, as by default.</summary>
internal sealed partial class MySqlEvaluator(MySqlSession session, MySqlInterpreter interpreter) : Evaluator(interpreter)
{
    private readonly InformationSchema _views = new(session);
    private readonly MySqlInterpreter _interpreter = interpreter;

    /// <summary>The CASE that a call of IF stands for, and any other value as it is.</summary>
    public static Expression AsCase(Expression value) =>
        value is Call { Arguments: [var test, var then, var otherwise] } call && Ascii.ToLower(call.Name.Last.Text) == "if"
            ? new Case(null, [(test.Value, then.Value)], otherwise.Value)
            : value;

    public override object? ToTruth(object? value) => AsNumber(value) switch
    {
        null => null,
        decimal number => number != 0,
        _ => Unknown,
    };

    /// <summary>The results of a CASE that its conditions do not rule out. A null stands for a missing ELSE.</summary>
    public List<Expression?> PossibleResults(Case choice, Frame? frame)
    {
        List<Expression?> results = [];
        foreach (var (when, then) in choice.Branches)
        {
            var fits = ToTruth(Evaluate(choice.Operand is null ? when : new Binary("=", choice.Operand, when), frame));
            results.AddRange(fits is false or null ? [] : [then]);
            if (fits is true)
            {
                return results;
            }
        }

        return [.. results, choice.Else];
    }

    protected override object? EvaluateNode(Expression expression, Frame? frame) => AsCase(expression) switch
    {
        Case choice => PossibleResults(choice, frame) is not [var result] ? Unknown : result is null ? null : Evaluate(result, frame),
        Collate collate when !Fold(collate.Collation.Last.Text).EndsWith("_ci", StringComparison.Ordinal) => Unknown,
        Predicate { Kind: PredicateKind.Like } test when !test.Words.EndsWith("like", StringComparison.Ordinal) => Unknown,
        Predicate { Kind: PredicateKind.In, Words: not ("in" or "not in" or "= any" or "= some") } => Unknown,
        _ => base.EvaluateNode(expression, frame),
    };

    // The tables of the server's own databases are not known.
    protected override bool CanTell(Select select) => select.Where is null
        || !SyntaxWalker.Walk(select.Where).OfType<Literal>().Any(literal => MySqlSession.IsSystem(literal.Text))
        || SyntaxWalker.Walk(select.Where).Any(node => node is Predicate { IsNegated: true, Kind: PredicateKind.In });

    protected override string Fold(string name) => Ascii.ToLower(name);

    protected override bool HidesColumn(string name) => Interpreter.HasVariable(name);

    protected override object? AreEqual(object? left, object? right) => (left, right) switch
    {
        (null, _) or (_, null) => null,
        (string a, string b) => InformationSchema.Compare(a, b, (one, other) => AreAlike(one.TrimEnd(' '), other.TrimEnd(' '))),
        _ => base.AreEqual(AsNumber(left), AsNumber(right)),
    };

    protected override object? Matches(object? value, object? pattern, RegexOptions options)
    {
        object? IsLike(string text, string like) => text != like && (text + like).Contains(MySqlSession.OwnDatabase)
            ? Unknown
            : base.Matches(text, like, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

        return (value, pattern) is (string left, string right)
            ? InformationSchema.Compare(left, right, IsLike)
            : base.Matches(value, pattern, options);
    }

    protected override object? Apply(string name, object? left, object? right) => (name, AsNumber(left), AsNumber(right)) switch
    {
        ("and" or "or" or "=" or "<>", _, _) => base.Apply(name, left, right),
        ("!=", _, _) => base.Apply("<>", left, right),
        ("xor", _, _) => base.Apply("<>", ToTruth(left), ToTruth(right)),
        ("<" or "<=" or ">" or ">=", _, _) when left is string && right is string => Unknown,
        ("*", decimal a, decimal b) => ToNumber(ToText(a * b)),
        ("%", decimal a, decimal b and not 0) => a % b,
        var (_, a, b) => base.Apply(name, a, b),
    };

    protected override object? Convert(object? value, TypeName type) => (type.Word, value) switch
    {
        (_, null) => null,
        ("char" or "varchar", _) when type.Modifiers.Count == 0 && value != Unknown => AsText(value),
        ("signed" or "unsigned" or "int" or "integer" or "bigint", _) when AsNumber(value) is decimal number and >= 0 => number,
        _ => Unknown,
    };

    protected override CatalogView? FindView(ObjectName name) =>
        name.Qualifier is { } database && Fold(database.Text) == "information_schema" ? _views.Find(Fold(name.Last.Text)) : null;

    protected override IEnumerable<DbObject>? Candidates(object? key) => _views.Candidates(key as string);

    protected override string? NameOf(Expression value) => (value as ColumnReference)?.Name.Last.Text;

    // DUAL is parsed as an empty row.
    protected override IEnumerable<object?>? Expand(Expression function, Frame? frame) => function is RowConstructor ? [null] : null;

    protected override string? SortKeyOf(object? value) => base.SortKeyOf(value)?.ToUpperInvariant();

    private static object? AsNumber(object? value) => value switch
    {
        bool flag => flag ? 1m : 0m,
        string text => ToNumber(text),
        _ => value,
    };

    private static string? AsText(object? value) => ToText(value is bool ? AsNumber(value) : value);

    /// <summary>Which accented letters count as one depends on the collation.</summary>
    private static object AreAlike(string left, string right) =>
        Ascii.IgnoreCase.Equals(left, right) && IsKnown(left) ? true
        : (left + right).Any(character => character > 127) ? Unknown
        : false;
}
