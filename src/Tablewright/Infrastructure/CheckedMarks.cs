#if GENERATOR
namespace Tablewright.Generator.Queries;
#elif TOOL
namespace Tablewright.Tool.Deployed;
#else
namespace Tablewright.Infrastructure;
#endif

/// <summary>
/// The template of a checked statement, which the generator writes and the runtime reads. It is marks and SQL in turn, with a separator
/// between them. The first mark lists the traits, and each other is a letter and its operand.
/// </summary>
/// <remarks>Compiled libraries hold these letters, so none can change its meaning.</remarks>
internal static class CheckedMarks
{
    public const char Separator = '\0';

    /// <summary>The trait of what has to go to the primary.</summary>
    public const char IsWrite = 'w';

    /// <summary>The trait of what may change several rows and return them.</summary>
    public const char MayWriteSeveral = 'm';

    /// <summary>The trait of what may do anything, and give any number of results.</summary>
    public const char IsOpaque = 'o';

    /// <summary>The parameter at an index.</summary>
    public const char Parameter = 'p';

    /// <summary>IN, with the list at an index.</summary>
    public const char In = 'i';

    /// <summary>NOT IN, with the list at an index.</summary>
    public const char NotIn = 'n';

    /// <summary>The declared schema of the name that follows, which a tenant's may replace.</summary>
    public const char Schema = 's';

    /// <summary>The same inside a string that has backslash escapes.</summary>
    public const char SchemaInString = 't';

    /// <summary>A declared schema that the statement may use, and that a tenant's cannot replace in it.</summary>
    public const char FixedSchema = 'f';

    /// <summary>From here to the end is a SELECT, which another can be put around.</summary>
    public const char Select = 'q';

    /// <summary>From here to the end is a write, which can be made the first common table.</summary>
    public const char Write = 'u';

    /// <summary>The same after other common tables.</summary>
    public const char WriteAfterWith = 'v';

    /// <summary>The start of the expression of the column at an index.</summary>
    public const char Item = '(';

    public const char ItemEnd = ')';

    /// <summary>The end of the list of columns, where more can be added.</summary>
    public const char ItemsEnd = 'e';
}
