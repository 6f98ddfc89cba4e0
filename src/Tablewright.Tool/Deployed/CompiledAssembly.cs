using System.Collections.Immutable;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;

namespace Tablewright.Tool.Deployed;

/// <summary>A method that some code calls, or takes the address of.</summary>
/// <param name="Owner">Its type.</param>
/// <param name="Name">Its name.</param>
/// <param name="Returns">The type of its result.</param>
/// <param name="TypeArguments">Those of the method itself.</param>
internal sealed record CalledMethod(TypeUse Owner, string Name, TypeUse Returns, ImmutableArray<TypeUse> TypeArguments);

/// <summary>What the code of one method refers to. Its owner is the outermost type, so that a lambda counts with its class.</summary>
internal sealed record MethodCode(string Owner, string Name, List<CalledMethod> Calls, List<string> Texts);

/// <summary>One of Tablewright's attributes, on the assembly or else on a class with its base.</summary>
internal sealed record DescribingAttribute(string Name, string Text, string? Class, TypeUse? Base);

/// <summary>What an assembly's metadata and code say. Nothing of it is loaded or run.</summary>
internal sealed class CompiledAssembly
{
    public const string Infrastructure = "Tablewright.Infrastructure.";

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value, code => code.OperandType);

    /// <summary>An assembly that refers to none of these is taken to send no SQL.</summary>
    private static readonly HashSet<string> DataLibraries =
        ["Tablewright", "Dapper", "Npgsql", "Microsoft.Data.Sqlite", "MySqlConnector", "Microsoft.EntityFrameworkCore.Relational"];

    private readonly MetadataReader _reader;
    private readonly TypeUses _types;

    private CompiledAssembly(string path, PEReader file)
    {
        (Path, _reader) = (path, file.GetMetadataReader());
        _types = new(_reader);
        References = [.. _reader.AssemblyReferences.Select(handle => _reader.GetString(_reader.GetAssemblyReference(handle).Name))];
        if (!References.Exists(DataLibraries.Contains) || IsLibrary)
        {
            return;
        }

        Attributes = [.. _reader.CustomAttributes.Select(_reader.GetCustomAttribute).Select(Describe).OfType<DescribingAttribute>()];
        IsReferenceOnly = _reader.GetAssemblyDefinition().GetCustomAttributes().Any(handle =>
            MethodOf(_reader.GetCustomAttribute(handle).Constructor).Owner.Name == typeof(ReferenceAssemblyAttribute).FullName);
        var methods = _reader.MethodDefinitions.Select(_reader.GetMethodDefinition);
        foreach (var method in methods.Where(item => item.RelativeVirtualAddress != 0))
        {
            var code = new MethodCode(_types.Of(method.GetDeclaringType()).Name.Split('+')[0], _reader.GetString(method.Name), [], []);
            ReadCode(file.GetMethodBody(method.RelativeVirtualAddress).GetILReader(), code);
            Methods.Add(code);
        }
    }

    public string Path { get; }

    /// <summary>The names of the assemblies that it refers to.</summary>
    public List<string> References { get; }

    /// <summary>It was made to compile against, and has no code.</summary>
    public bool IsReferenceOnly { get; }

    public List<DescribingAttribute> Attributes { get; } = [];

    /// <summary>Empty unless it may send SQL of its own.</summary>
    public List<MethodCode> Methods { get; } = [];

    private bool IsLibrary => _reader.GetString(_reader.GetAssemblyDefinition().Name).Split('.')
        is ["Tablewright", "Postgres" or "Sqlite" or "MySql" or "Testing" or "Csv" or "Tool"]
            or ["Tablewright"] or ["Microsoft" or "System" or "Npgsql" or "Dapper" or "MySqlConnector" or "Pomelo", ..];

    /// <summary>Returns null for a file that is no .NET assembly.</summary>
    public static CompiledAssembly? Read(string path)
    {
        using var file = new PEReader(File.OpenRead(path));
        try
        {
            if (!file.HasMetadata || !file.GetMetadataReader().IsAssembly)
            {
                return null;
            }
        }
        catch (BadImageFormatException)
        {
            return null;
        }

        return new(path, file);
    }

    private DescribingAttribute? Describe(CustomAttribute attribute)
    {
        var name = MethodOf(attribute.Constructor).Owner.Name;
        if (name is not (Infrastructure + "SchemaDescriptionAttribute" or Infrastructure + "TableFactsAttribute"))
        {
            return null;
        }

        var value = _reader.GetBlobReader(attribute.Value);
        value.ReadUInt16();
        var text = value.ReadSerializedString() ?? "";
        return attribute.Parent.Kind == HandleKind.TypeDefinition && (TypeDefinitionHandle)attribute.Parent is var type
            ? new(name, text, _types.Of(type).Name, _types.Of(_reader.GetTypeDefinition(type).BaseType))
            : new(name, text, null, null);
    }

    private void ReadCode(BlobReader code, MethodCode method)
    {
        while (code.RemainingBytes > 0)
        {
            var first = code.ReadByte();
            var operand = Operands.TryGetValue(first == 0xFE ? (short)(0xFE00 | code.ReadByte()) : first, out var known)
                ? known
                : throw new BadImageFormatException($"'{Path}' has an unknown instruction in {method.Owner}.{method.Name}.");
            switch (operand)
            {
                case OperandType.InlineString:
                    method.Texts.Add(_reader.GetUserString((UserStringHandle)MetadataTokens.Handle(code.ReadInt32())));
                    break;

                // An expression tree names its methods by their tokens.
                case OperandType.InlineMethod or OperandType.InlineTok:
                    var handle = MetadataTokens.EntityHandle(code.ReadInt32());
                    method.Calls.AddRange(IsMethod(handle) ? [MethodOf(handle)] : []);
                    break;
                case OperandType.InlineSwitch:
                    var targets = code.ReadInt32();
                    code.Offset += 4 * targets;
                    break;
                default:
                    code.Offset += SizeOf(operand);
                    break;
            }
        }
    }

    private static int SizeOf(OperandType operand) => operand switch
    {
        OperandType.InlineNone => 0,
        OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
        OperandType.InlineVar => 2,
        OperandType.InlineI8 or OperandType.InlineR => 8,
        _ => 4,
    };

    private bool IsMethod(EntityHandle handle) => handle.Kind is HandleKind.MethodDefinition or HandleKind.MethodSpecification
        || (handle.Kind == HandleKind.MemberReference
            && _reader.GetMemberReference((MemberReferenceHandle)handle).GetKind() == MemberReferenceKind.Method);

    private CalledMethod MethodOf(EntityHandle handle)
    {
        switch (handle.Kind)
        {
            case HandleKind.MethodSpecification:
                var generic = _reader.GetMethodSpecification((MethodSpecificationHandle)handle);
                return MethodOf(generic.Method) with { TypeArguments = generic.DecodeSignature(_types, null) };
            case HandleKind.MethodDefinition:
                var own = _reader.GetMethodDefinition((MethodDefinitionHandle)handle);
                var signature = own.DecodeSignature(_types, null);
                return new(_types.Of(own.GetDeclaringType()), _reader.GetString(own.Name), signature.ReturnType, []);
            default:
                var other = _reader.GetMemberReference((MemberReferenceHandle)handle);
                var returns = other.DecodeMethodSignature(_types, null).ReturnType;
                return new(_types.Of(other.Parent), _reader.GetString(other.Name), returns, []);
        }
    }
}
