using System.ComponentModel;
using System.Data.Common;
using Tablewright.Rendering;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright.Infrastructure;

/// <summary>How the values of one SQL type are written in SQL, sent and read. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SqlType
{
    internal SqlType()
    {
    }

    /// <summary>Whether a parameter needs a cast to this type before the engine treats it as one.</summary>
    internal virtual bool CastsParameter => false;

    /// <summary>Whether <see cref="WriteSelected"/> makes another type of a value that is not nested.</summary>
    internal virtual bool WrapsSelected => false;

    /// <summary>Whether a bulk load can send it in binary.</summary>
    internal virtual bool CanCopy => false;

    /// <summary>Whether a bulk load can encode it without the driver.</summary>
    internal virtual bool CanCopyDirectly => false;

    /// <summary>Whether a bulk load can send an array of it in binary.</summary>
    internal virtual bool CanCopyList => false;

    /// <summary>The C# type of its values, null aside.</summary>
    internal abstract Type ValueType { get; }

    /// <summary>Whether its C# type is a nullable value type.</summary>
    internal abstract bool IsNullableValue { get; }

    /// <summary>The same type without the nullable form around it.</summary>
    internal virtual SqlType Bare => this;

    /// <summary>The engine's own type under any converters.</summary>
    internal virtual SqlType Innermost => this;

    /// <summary>No column has told it yet, so a value of it takes the type of what it meets.</summary>
    internal virtual bool IsOpen => false;

    /// <summary>Whether the engine would treat a value of the usual type for its C# type otherwise than one of this.</summary>
    internal virtual bool IsSpecial => false;

    /// <summary>Whether text has to be cast before it counts as a value of this type.</summary>
    internal virtual bool CastsFromText => false;

    /// <summary>Whether each column of it has a collation, which text from a derived table would clash with.</summary>
    internal virtual bool HasCollation => false;

    /// <summary>How its stored values differ from those of the usual type, if they do.</summary>
    internal virtual Unit? Unit => null;

    /// <summary>Whether the two are one SQL type with one converter, null aside.</summary>
    internal bool IsSameAs(SqlType other) => Bare == other.Bare || Bare.Equates(other.Bare);

    /// <summary>For the types of which each column has an object of its own.</summary>
    internal virtual bool Equates(SqlType other) => false;

    /// <summary>The type on a dialect, or null if it has none there.</summary>
    internal abstract SqlType? Find(Dialect dialect);

    /// <summary>A parameter with a value of its C# type, as one of this type.</summary>
    internal abstract ParameterNode Retype(ParameterNode parameter);

    /// <summary>An expression of this type.</summary>
    internal abstract IExpr Of(Node node);

    /// <summary>Writes the name of the type as CAST takes it.</summary>
    internal abstract void WriteName(SqlWriter sql);

    /// <summary>Reads a value in order to send it back.</summary>
    internal abstract Node ReadAsParameter(DbDataReader reader, int ordinal, Node field);

    /// <summary>Writes a value that is sent to the application: in the outermost SELECT or RETURNING, or in a nested row.</summary>
    internal virtual void WriteSelected(SqlWriter sql, Node value, bool isNested) => sql.Write(value);

    /// <summary>Like <see cref="WriteSelected"/>, for an array of this type.</summary>
    internal virtual void WriteSelectedList(SqlWriter sql, Node value, bool isNested) => sql.Write(value);
}

/// <summary>A SQL type whose values are <typeparamref name="T"/> in C#. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SqlType<T> : SqlType
{
    private static readonly Type Underlying = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);

    internal SqlType()
    {
    }

    internal sealed override Type ValueType => Underlying;

    internal sealed override bool IsNullableValue => Underlying != typeof(T);

    /// <summary>Whether what is stored is bytes, whatever a converter makes of them.</summary>
    internal virtual bool IsBytes => typeof(T) == typeof(byte[]);

    /// <summary>The type to use on a dialect. One that was made without knowing the dialect gives the real one here.</summary>
    internal virtual SqlType<T> In(Dialect dialect) => this;

    internal override SqlType? Find(Dialect dialect) => In(dialect);

    internal sealed override ParameterNode Retype(ParameterNode parameter) => new RetypedNode<T>(parameter, this);

    internal sealed override IExpr Of(Node node) => new Expr<T>(node, this);

    /// <summary>Reads a value that is not NULL. If it does not fit, throws; the caller adds the name of the column.</summary>
    internal abstract T Read(DbDataReader reader, int ordinal);

    /// <summary>Whether <see cref="Read"/> throws on a NULL, so that a value that cannot be one needs no test first.</summary>
    internal virtual bool ThrowsOnNull => false;

    /// <summary>Reads a value, or says that it is NULL. A type can do both in fewer calls to the driver.</summary>
    internal virtual bool TryRead(DbDataReader reader, int ordinal, out T value)
    {
        var isNull = reader.IsDBNull(ordinal);
        value = isNull ? default! : Read(reader, ordinal);
        return !isNull;
    }

    internal sealed override Node ReadAsParameter(DbDataReader reader, int ordinal, Node field) => reader.IsDBNull(ordinal)
        ? Functions.Null
        : new ValueNode<T>(Reading.FieldReader.Read(reader, ordinal, this, field), this);

    /// <summary>Makes an unnamed parameter for a value that is not null.</summary>
    internal abstract DbParameter CreateParameter(T value);

    /// <summary>Makes an unnamed parameter that is NULL.</summary>
    internal abstract DbParameter CreateNullParameter();

    /// <summary>Makes one unnamed parameter for values that are not null: an array, or JSON where the engine has no arrays.</summary>
    internal abstract DbParameter CreateListParameter(IReadOnlyList<T> values);

    /// <summary>Reads an array of this type, where the engine has arrays.</summary>
    internal virtual T[] ReadList(DbDataReader reader, int ordinal) => throw Unsupported("in an array");

    /// <summary>A value that is not null as the engine reads it from text, which is how the fields of a composite type are sent.</summary>
    internal virtual string Format(T value) => throw Unsupported("in a composite type");

    /// <summary>Gives a value that is not null to the driver's own object for a bulk load, without making a parameter.</summary>
    internal virtual void Copy(object importer, T value) => throw Unsupported("in a bulk load");

    private static InvalidQueryException Unsupported(string place) =>
        new($"A {Reading.FieldReader.NameOf(typeof(T))} cannot be used {place}.");
}
