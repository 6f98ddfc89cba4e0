namespace Tablewright.Compiler.Description;

/// <summary>
/// The text of a <see cref="SchemaDescription"/>. One string is the cheapest thing for the C# compiler, and needs no library to read.
/// <code>%schema,version=1,dialect=sqlite;table,name=book;column,name=id,type=integer,identity;primary-key,column=id</code>
/// Semicolons part the entries. An entry is its kind and its fields, between commas. A field is <c>name=value</c>, or a bare name for
/// something that is true, and a list repeats its field. In a value, those two signs and <c>%</c> are percent-encoded. Columns and keys
/// belong to the relation or composite type before them.
/// </summary>
/// <remarks>
/// Compiled libraries hold these words, so none can change its meaning. A reader passes over kinds and fields that it does not know, so
/// more can be added. The version is raised only for a change that an older reader must not pass over.
/// </remarks>
internal static class DescriptionFormat
{
    public const string Version = "1";

    /// <summary>The kind of the first entry. No text of release 1.0 can start so, since it encoded every percent sign.</summary>
    public const string Header = "%schema";

    private static readonly char[] Encoded = ['%', ',', ';'];

    public static string Encode(string value) =>
        value.IndexOfAny(Encoded) < 0 ? value : value.Replace("%", "%25").Replace(",", "%2C").Replace(";", "%3B");

    public static string Decode(string value) =>
        value.IndexOfAny(Encoded) < 0 ? value : value.Replace("%3B", ";").Replace("%2C", ",").Replace("%25", "%");

    public static class Kinds
    {
        public const string Table = "table";
        public const string View = "view";
        public const string MaterializedView = "materialized-view";
        public const string Column = "column";
        public const string PrimaryKey = "primary-key";
        public const string UniqueKey = "unique-key";
        public const string ForeignKey = "foreign-key";
        public const string Enum = "enum";
        public const string Composite = "composite";
        public const string Rename = "rename";
    }

    public static class Fields
    {
        public const string FormatVersion = "version";
        public const string Dialect = "dialect";
        public const string Namespace = "namespace";
        public const string Schema = "schema";
        public const string Name = "name";
        public const string Member = "member";
        public const string Excluded = "excluded";
        public const string Type = "type";
        public const string Nullable = "null";
        public const string Default = "default";
        public const string Identity = "identity";
        public const string AlwaysIdentity = "always-identity";
        public const string Computed = "computed";
        public const string Length = "length";
        public const string BaseType = "base-type";
        public const string TypeForbidsNull = "type-not-null";
        public const string TypeHasDefault = "type-default";
        public const string Column = "column";
        public const string TargetColumn = "to";
        public const string Label = "label";
        public const string Owner = "owner";
        public const string Former = "former";
        public const string File = "file";
    }
}
