namespace Tablewright;

/// <summary>Allows <see cref="Sql.UnsafeRaw"/> in a member, a type or an assembly. Anywhere else it is a compile error.</summary>
[AttributeUsage(
    AttributeTargets.Assembly | AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Interface
    | AttributeTargets.Constructor | AttributeTargets.Method | AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Event,
    Inherited = false)]
public sealed class AllowUnsafeSqlAttribute : Attribute;
