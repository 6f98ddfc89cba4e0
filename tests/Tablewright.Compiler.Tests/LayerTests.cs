using System.Reflection;
using System.Reflection.Emit;

namespace Tablewright.Compiler.Tests;

/// <summary>Each folder of the compiler may use only those below it, and no dialect another. docs/architecture.md has the order.</summary>
public sealed class LayerTests
{
    private const string Root = "Tablewright.Compiler";
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>From the bottom up. A star stands for a dialect, and the empty name for the project's own folder.</summary>
    private static readonly string[] Layers =
    [
        "Collections", "Text", "Diagnostics", "Description", "Diff", "Model", "Project", "Syntax", "Effects", "Expanding", "Ordering",
        "Store", "Binding", "Queries", "Replay", "Procedural", "Printing", "Planning", "Hazards", "Dialects", "Dialects.*.Syntax",
        "Dialects.*.Effects", "Dialects.*.BuiltIns", "Dialects.*.Objects", "Dialects.*.Binding", "Dialects.*.Procedural",
        "Dialects.*.Replay", "Dialects.*.Printing", "Dialects.*.Planning", "Dialects.*.Hazards", "Dialects.*", "", "Scripts",
    ];

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    [Fact]
    public void No_folder_uses_one_above_it()
    {
        var uses = (
            from type in typeof(SqlDialect).Assembly.GetTypes().Where(IsOurs)
            from used in TypesUsedBy(type).SelectMany(PartsOf).Where(IsOurs)
            where used.Namespace != type.Namespace
            select (User: type, Used: used)).Distinct().ToList();

        Assert.Contains(uses, use => use.User == typeof(SqlDialect) && use.Used.Name == "MigrationFiles");
        Assert.Empty(uses.Where(use => !MayUse(use.User.Namespace!, use.Used.Namespace!)).Select(use => $"{use.User} uses {use.Used}"));
    }

    [Theory]
    [InlineData("Store", "Syntax", true)]
    [InlineData("Syntax", "Store", false)]
    [InlineData("Replay", "Dialects.Sqlite.Syntax", false)]
    [InlineData("Dialects.MySql.Replay", "Dialects.MySql.Syntax", true)]
    [InlineData("Dialects.MySql.Replay", "Dialects.Sqlite.Syntax", false)]
    [InlineData("Store", "Unlisted", false)]
    public void The_order_tells_what_is_allowed(string user, string used, bool isAllowed) =>
        Assert.Equal(isAllowed, MayUse($"{Root}.{user}", $"{Root}.{used}"));

    [Fact]
    public void Each_file_has_the_namespace_of_its_folder()
    {
        var project = Path.Combine(Folders.Root, "src", Root);
        var files = Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)
            .Select(file => (File: file, Folders: Path.GetRelativePath(project, file).Split(Path.DirectorySeparatorChar)[..^1]))
            .Where(found => found.Folders is not ["obj" or "bin", ..]);

        Assert.All(files, found => Assert.Contains($"namespace {string.Join('.', [Root, .. found.Folders])};", File.ReadLines(found.File)));
    }

    private static bool IsOurs(Type type) => type.Namespace?.StartsWith(Root, StringComparison.Ordinal) == true;

    private static bool MayUse(string user, string used)
    {
        var (above, below) = (PlaceOf(user), PlaceOf(used));
        var crossesDialects = above.Dialect is not null && below.Dialect is not null && above.Dialect != below.Dialect;
        return below.Layer >= 0 && below.Layer < above.Layer && !crossesDialects;
    }

    private static (int Layer, string? Dialect) PlaceOf(string name)
    {
        var folders = name[Root.Length..].Split('.', StringSplitOptions.RemoveEmptyEntries);
        return folders is ["Dialects", var dialect, .. var rest]
            ? (Array.IndexOf(Layers, string.Join('.', ["Dialects", "*", .. rest])), dialect)
            : (Array.IndexOf(Layers, string.Join('.', folders)), null);
    }

    private static IEnumerable<Type> PartsOf(Type? type) => type is null || type.IsGenericParameter
        ? []
        : [type, .. PartsOf(type.GetElementType()), .. type.GenericTypeArguments.SelectMany(PartsOf)];

    private static IEnumerable<Type?> TypesUsedBy(Type type) =>
    [
        type.BaseType,
        .. type.GetInterfaces(),
        .. type.GetFields(Declared).Select(field => field.FieldType),
        .. type.GetMembers(Declared).OfType<MethodBase>().SelectMany(method => MembersUsedBy(method).Append(method)).SelectMany(TypesIn),
    ];

    private static IEnumerable<Type?> TypesIn(MemberInfo? member) => member switch
    {
        Type type => [type],
        FieldInfo field => [field.DeclaringType, field.FieldType],
        MethodBase method =>
        [
            method.DeclaringType, (method as MethodInfo)?.ReturnType, .. method.GetParameters().Select(input => input.ParameterType),
            .. method.IsGenericMethod ? method.GetGenericArguments() : [],
        ],
        _ => [],
    };

    /// <summary>The types, fields and methods that the instructions of a method name.</summary>
    private static IEnumerable<MemberInfo?> MembersUsedBy(MethodBase method)
    {
        var bytes = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        var methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        for (var at = 0; at < bytes.Length;)
        {
            var code = Codes[bytes[at] == 0xFE ? (short)(0xFE00 | bytes[at + 1]) : bytes[at]];
            at += code.Size;
            if (code.OperandType is OperandType.InlineType or OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok)
            {
                var token = BitConverter.ToInt32(bytes, at);
                yield return method.Module.ResolveMember(token, method.DeclaringType!.GetGenericArguments(), methodArguments);
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(bytes, at)),
                _ => 4,
            };
        }
    }
}
