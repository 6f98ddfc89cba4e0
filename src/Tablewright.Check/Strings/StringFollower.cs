using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Tablewright.Check.Strings;

/// <summary>Works out what a string can be, from the code that makes it. What it cannot tell is a <see cref="Hole"/>.</summary>
internal sealed class StringFollower(MemberValues members, CancellationToken cancellationToken)
{
    private const int MostDepth = 40;
    private const int MostParts = 5000;

    private static readonly Regex FormatItem = new(@"\{\{|\}\}|\{(?<index>\d{1,4})(?<format>[,:][^{}]*)?\}", RegexOptions.CultureInvariant);

    private readonly Dictionary<ISymbol, LocalFlow> _locals = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<IOperation, List<Part>> _followed = [];
    private int _depth;

    public static bool IsBuilder(ITypeSymbol? type) => type.Is("System.Text", "StringBuilder");

    /// <summary>Whether a call only adds to the end of its <c>StringBuilder</c>.</summary>
    public static bool Appends(IInvocationOperation call) =>
        IsBuilder(call.Instance?.Type) && call.TargetMethod.Name.StartsWith("Append", StringComparison.Ordinal);

    public List<Part> Follow(IOperation code)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (!_followed.TryGetValue(code, out var parts))
        {
            _depth++;
            parts = _depth > MostDepth ? null : Read(code.Bare());
            _depth--;
            _followed[code] = parts = parts is { Count: <= MostParts } ? parts : [new Hole(code.Bare())];
        }

        return parts;
    }

    /// <summary>What one of a <c>StringBuilder</c>'s methods adds to it.</summary>
    public List<Part> Appended(IInvocationOperation call) => (call.TargetMethod.Name, Values(call)) switch
    {
        ("Append", [var value]) => Follow(value),
        ("AppendLine", [var value]) => [.. Follow(value), new Known("\n", call.Syntax)],
        ("AppendLine", []) => [new Known("\n", call.Syntax)],
        ("AppendFormat", var values) => Format(values) ?? [new Hole(call)],
        _ => [new Hole(call)],
    };

    /// <summary>The arguments without a culture, and with those of a <c>params</c> parameter one by one.</summary>
    private static List<IOperation> Values(IInvocationOperation call) =>
    [
        .. call.Arguments.Where(argument => argument.Parameter?.Type.Name != nameof(IFormatProvider)).SelectMany(argument =>
            (argument.ArgumentKind, argument.Value.Bare()) switch
            {
                (ArgumentKind.ParamArray, IArrayCreationOperation { Initializer: { } items }) => items.ElementValues,
                (ArgumentKind.ParamCollection, ICollectionExpressionOperation items) => items.Elements,
                _ => [argument.Value],
            }),
    ];

    private static List<Part>? ReadConstant(IOperation code) => code.ConstantValue switch
    {
        { HasValue: false } => null,
        { Value: null } => [],
        { Value: var value } when code.Type?.TypeKind == TypeKind.Enum =>
            code is IFieldReferenceOperation member ? [new Known(member.Field.Name, code.Syntax)] : null,
        { Value: var value } => [new Known(Convert.ToString(value, CultureInfo.InvariantCulture), code.Syntax)],
    };

    private List<Part>? Read(IOperation code) => code switch
    {
        IBinaryOperation { OperatorKind: BinaryOperatorKind.Add } sum when sum.Type.IsString() => ReadSum(sum),
        IInterpolatedStringHandlerCreationOperation handler => Follow(handler.Content),
        IInterpolatedStringAdditionOperation sum => [.. Follow(sum.Left), .. Follow(sum.Right)],
        IInterpolatedStringOperation text => [.. text.Parts.SelectMany(part => ReadPart(part, text))],
        IConditionalOperation { WhenFalse: { } other } choice when IsText(choice) || AreConstant([choice.WhenTrue, other]) =>
            Either([choice.WhenTrue, other]),
        ISwitchExpressionOperation choice when IsText(choice) || AreConstant(choice.Arms.Select(arm => arm.Value)) =>
            Either(choice.Arms.Select(arm => arm.Value)),
        ILocalReferenceOperation use when IsText(use) => ReadLocal(use),
        IMemberReferenceOperation { Member.Name: "Empty" } use when use.Member.ContainingType.IsString() => [],
        IMemberReferenceOperation { Member: { Name: "NewLine", ContainingType.Name: nameof(Environment) } } =>
            [new Known("\n", code.Syntax)],
        IMemberReferenceOperation use when use.Type.IsString() => ReadMember(use.Member, use),
        IObjectCreationOperation creation when IsBuilder(creation.Type) && creation.Arguments.Length < 3 =>
            creation.Arguments.Named("value") is { } start ? Follow(start.Value) : [],
        IInvocationOperation call => ReadCall(call),
        _ => ReadConstant(code),
    };

    private static bool IsText(IOperation code) =>
        code.Type.IsString() || IsBuilder(code.Type) || code.Type?.Name == nameof(FormattableString);

    private static bool AreConstant(IEnumerable<IOperation> options) =>
        options.All(option => option.ConstantValue.HasValue || option.Bare() is IThrowOperation);

    /// <summary>A long chain of + is as deep as it is long, so it is not read by recursion.</summary>
    private List<Part> ReadSum(IBinaryOperation sum)
    {
        Stack<IOperation> operands = [];
        IOperation left = sum;
        for (; left is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add } more && more.Type.IsString(); left = more.LeftOperand)
        {
            operands.Push(more.RightOperand);
        }

        return [.. operands.Prepend(left).SelectMany(Follow)];
    }

    private List<Part> ReadPart(IInterpolatedStringContentOperation part, IInterpolatedStringOperation text)
    {
        var (value, isFormatted) = part switch
        {
            IInterpolatedStringTextOperation plain => (plain.Text, false),
            IInterpolationOperation hole => (hole.Expression, hole.Alignment is not null || hole.FormatString is not null),
            IInterpolatedStringAppendOperation { AppendCall: IInvocationOperation { Arguments: [var first, ..] } } =>
                (first.Value,
                    part.Syntax is InterpolationSyntax { AlignmentClause: not null } or InterpolationSyntax { FormatClause: not null }),
            _ => (part, true),
        };
        var isFormattable = text.Parent?.Type?.Name == nameof(FormattableString) && text.Parent is IConversionOperation
            && text.Parent.Parent?.Parent is not IInvocationOperation { TargetMethod.Name: nameof(FormattableString.Invariant) };
        return part.Syntax is InterpolatedStringTextSyntax ? [new Known(ValueOfText(value, isFormattable), part.Syntax)]
            : isFormattable || isFormatted ? [new Hole(value.Bare()) { IsParameter = isFormattable, IsFormatted = isFormatted }]
            : Follow(value);
    }

    /// <summary>In a <c>FormattableString</c> the braces are still doubled.</summary>
    private static string ValueOfText(IOperation text, bool isFormattable) => (text.Bare().ConstantValue.Value as string ?? "") switch
    {
        var value when isFormattable => value.Replace("{{", "{").Replace("}}", "}"),
        var value => value,
    };

    /// <summary>An option that throws, or that is null where no other fits, sends nothing.</summary>
    private List<Part>? Either(IEnumerable<IOperation> options) =>
        options.Where(
            option => option.Bare() is not IThrowOperation && !(option.IsNull() && option.Parent is ISwitchExpressionArmOperation))
            .Select(Follow).ToList() is [_, ..] texts
            ? Choice.Among(texts)
            : null;

    private List<Part>? ReadLocal(ILocalReferenceOperation use)
    {
        if (!_locals.TryGetValue(use.Local, out var flow))
        {
            _locals[use.Local] = flow = new(use, this);
        }

        // A value that merely passes through a local is best known by that local's name.
        return flow.ValueAt(use) is var parts && parts is [Hole { IsParameter: false }] ? null : parts;
    }

    private List<Part>? ReadMember(ISymbol member, IOperation use) =>
        members.ValueOf(member, cancellationToken) is { } value && Follow(value) is var parts and not [Hole] ? parts : ReadConstant(use);

    private List<Part>? ReadCall(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        return (method.Name, call.Instance) switch
        {
            (_, { } builder) when Appends(call) => [.. Follow(builder), .. Appended(call)],
            ("ToString", { } builder) when IsText(builder) && builder.Type?.Name != nameof(FormattableString) && call.Arguments.IsEmpty =>
                Follow(builder),
            ("Trim" or "TrimStart" or "TrimEnd", { } text) when text.Type.IsString() && call.Arguments.IsEmpty =>
                Follow(text) is var parts and not [Hole] ? parts : null,
            ("Format", null) when method.ContainingType.IsString() => Format(Values(call)),
            ("Join", null) when method.ContainingType.IsString() && Values(call) is [var separator, _, _, ..] items =>
                [.. items.Skip(1).SelectMany(item => new[] { separator, item }).Skip(1).SelectMany(Follow)],
            ("Concat", null) when method.ContainingType.IsString() && Values(call) is [_, _, ..] values => [.. values.SelectMany(Follow)],
            (nameof(FormattableString.Invariant), null) when call.Arguments is [var only]
                && only.Value.Bare() is IInterpolatedStringOperation =>
                Follow(only.Value),
            _ => method.ReturnType.IsString() && method.Parameters.IsEmpty ? ReadMember(method, call) : null,
        };
    }

    private List<Part>? Format(List<IOperation> arguments)
    {
        if (arguments is not [var format, _, ..]
            || Follow(format) is var parts && !parts.TrueForAll(part => part is Known { Span.Start: 0 }))
        {
            return null;
        }

        List<Part> result = [];
        foreach (var text in parts.Cast<Known>())
        {
            var done = 0;
            foreach (var item in FormatItem.Matches(text.Value[..text.Span.End]).Cast<Match>())
            {
                var index = item.Groups["index"];
                result.Add(new Known(text.Value, text.Node, new(done, item.Index + (index.Success ? 0 : 1))));
                done = item.Index + item.Length;
                if (!index.Success)
                {
                    continue;
                }

                var value = arguments.ElementAtOrDefault(int.Parse(index.Value, CultureInfo.InvariantCulture) + 1);
                if (value is null || value.Bare().Type is IArrayTypeSymbol)
                {
                    return null;
                }

                result.AddRange(item.Groups["format"].Success ? [new Hole(value.Bare()) { IsFormatted = true }] : Follow(value));
            }

            result.Add(new Known(text.Value, text.Node, new(done, text.Span.End)));
        }

        return result;
    }
}
