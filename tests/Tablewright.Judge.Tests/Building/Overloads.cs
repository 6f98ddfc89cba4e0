using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Tablewright.Judge.Building;

/// <summary>
/// Finds the public method that C# would call with arguments of certain types: one of the first argument's own, or else a static one
/// with the highest priority. The types of a random query are known only at run time.
/// </summary>
internal static class Overloads
{
    private static readonly ConcurrentDictionary<string, MethodInfo?> Resolved = [];

    private static readonly ILookup<string, MethodInfo> Statics = typeof(Sql).Assembly.GetExportedTypes()
        .Append(typeof(PostgresSql)).Append(typeof(Bridges))
        .Where(type => type is { IsAbstract: true, IsSealed: true, IsNested: false })
        .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
        .OrderByDescending(Priority)
        .ToLookup(method => method.Name);

    public static MethodInfo? Find(string name, Type[] arguments, Type? typeArgument = null) => Resolved.GetOrAdd(
        $"{name} {typeArgument?.TypeHandle.Value} {string.Join(' ', arguments.Select(type => type.TypeHandle.Value))}",
        _ => Candidates(name, arguments).Select(method => Applied(method, arguments, typeArgument)).OfType<MethodInfo>().FirstOrDefault());

    private static int Priority(MethodInfo method) => method.GetCustomAttribute<OverloadResolutionPriorityAttribute>()?.Priority ?? 0;

    private static IEnumerable<MethodInfo> Candidates(string name, Type[] arguments)
    {
        const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy;
        var owners = arguments.Take(name.StartsWith("op_", StringComparison.Ordinal) ? 2 : 1)
            .Where(type => type.Assembly != typeof(int).Assembly);
        var own = owners.SelectMany(type => type.GetMember(name, MemberTypes.Method, Visible)).Cast<MethodInfo>();

        // Of two that both fit, the one that takes a tuple apart is the better.
        var statics = name == nameof(Sql.Values) ? Statics[name].OrderBy(method => -method.GetGenericArguments().Length) : Statics[name];
        return own.OrderByDescending(Priority).Concat(statics);
    }

    private static MethodInfo? Applied(MethodInfo method, Type[] all, Type? typeArgument)
    {
        var arguments = method.IsStatic ? all : all[1..];
        var parameters = method.GetParameters();
        if (parameters.Length < arguments.Length || !parameters.Skip(arguments.Length).All(parameter => parameter.IsOptional))
        {
            return null;
        }

        var closed = method.IsGenericMethodDefinition ? Closed(method, arguments, typeArgument) : method;
        var fits = closed?.GetParameters().Zip(arguments).All(pair => pair.First.ParameterType.IsAssignableFrom(pair.Second));
        return fits == true ? closed : null;
    }

    private static MethodInfo? Closed(MethodInfo method, Type[] arguments, Type? typeArgument)
    {
        var inferred = new Type?[method.GetGenericArguments().Length];
        inferred[0] = typeArgument;
        foreach (var (parameter, argument) in method.GetParameters().Zip(arguments))
        {
            Infer(parameter.ParameterType, argument, inferred);
        }

        try
        {
            return inferred.Contains(null) ? null : method.MakeGenericMethod(inferred!);
        }
        catch (ArgumentException)
        {
            // The types break a constraint.
            return null;
        }
    }

    private static void Infer(Type parameter, Type argument, Type?[] inferred)
    {
        if (parameter.IsGenericMethodParameter)
        {
            inferred[parameter.GenericParameterPosition] ??= argument;
        }
        else if (parameter is { IsGenericType: true, ContainsGenericParameters: true })
        {
            var definition = parameter.GetGenericTypeDefinition();
            var match = Ancestry(argument).FirstOrDefault(type => type.IsGenericType && type.GetGenericTypeDefinition() == definition);
            foreach (var (inner, given) in parameter.GetGenericArguments().Zip(match?.GetGenericArguments() ?? []))
            {
                Infer(inner, given, inferred);
            }
        }
    }

    private static IEnumerable<Type> Ancestry(Type type) =>
        [type, .. type.BaseType is { } parent ? Ancestry(parent) : [], .. type.GetInterfaces()];
}
