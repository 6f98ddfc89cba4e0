namespace Tablewright.Tree;

/// <summary>The functions and operators that every dialect has.</summary>
internal static class Functions
{
    public static readonly FunctionNode True = new Function("TRUE", "TRUE").Of();
    public static readonly FunctionNode False = new Function("FALSE", "FALSE").Of();
    public static readonly FunctionNode Null = new Function("NULL", "NULL", NullRule.Maybe).Of();
    public static readonly FunctionNode Star = new Function("*", "*").Of();

    public static readonly Function Not = new("NOT", "(NOT {0})");
    public static readonly Function IsNull = new("IS NULL", "({0} IS NULL)", NullRule.Never);
    public static readonly Function IsNotNull = new("IS NOT NULL", "({0} IS NOT NULL)", NullRule.Never);
    public static readonly Function IsTrue = new("IS TRUE", "({0} IS TRUE)", NullRule.Never);
    public static readonly Function IsDistinct = new("IS DISTINCT FROM", "({0} IS DISTINCT FROM {1})", NullRule.Never);

    /// <summary>SQL's own <c>=</c>, which a null value does not turn into IS NULL.</summary>
    public static readonly Function Equal = new("=", "({0} = {1})");

    public static readonly Function Between = new("BETWEEN", "({0} BETWEEN {1} AND {2})");
    public static readonly Function Exists = new("EXISTS", "EXISTS {0}", NullRule.Never);
    public static readonly Function InQuery = new("IN", "({0} IN {1})", NullRule.Maybe);
    public static readonly Function InList = new("IN a list", "({0} = ANY({1}))");
    public static readonly Function InBytesList = InList with { Name = "IN a list of bytes" };
    public static readonly Function Row = new("ROW", "({*})");
    public static readonly Function Coalesce = new("COALESCE", "coalesce({*})", NullRule.Fallback);
    public static readonly Function NullIf = new("NULLIF", "nullif({0}, {1})", NullRule.Maybe);
    public static readonly Function Greatest = new("GREATEST", "greatest({0}, {1})");
    public static readonly Function Least = new("LEAST", "least({0}, {1})");
    public static readonly Function Clamp = new("Clamp", "CASE WHEN {0} < {1} THEN {1} WHEN {0} > {2} THEN {2} ELSE {0} END");
    public static readonly Function Excluded = new("Excluded", "{0}");
    public static readonly Function Grouping = new("GROUPING", "(grouping({0}) = 1)", NullRule.Never);
    public static readonly Function Default = new("DEFAULT in an UPDATE", "DEFAULT", NullRule.Never);

    /// <summary>Gives its second argument for true, and its third for false.</summary>
    public static readonly Function Choose = new("Choose", "CASE {0} WHEN TRUE THEN {1} WHEN FALSE THEN {2} END");

    /// <summary>A number for LIMIT or OFFSET that only the database can work out.</summary>
    public static readonly Function RowCount = new("Limit or Offset that the database works out", "{0}");

    public static readonly Function TextAsGuid = new("Text as Guid", "CAST({0} AS uuid)");
    public static readonly Function GuidAsText = new("Guid as text", "CAST({0} AS text)");

    /// <summary>They cut a computed number to the digits that C# reads of it, where the engine has more.</summary>
    public static readonly Function FitDecimal = new("Fit decimal", "{0}");

    public static readonly Function FitSingle = new("Fit float", "{0}");

    public static readonly Function Negate = new("-", "(- {0})");
    public static readonly Function DivideFractions = new("/", "({0} / {1})");
    public static readonly Function Abs = new("ABS", "abs({0})");
    public static readonly Function Floor = new("FLOOR", "floor({0})");
    public static readonly Function Ceiling = new("CEILING", "ceiling({0})");
    public static readonly Function Round = new("ROUND", "round(CAST({0} AS numeric), {1})");

    /// <summary>A larger double has no digits to round, and would lose some as a decimal.</summary>
    public static readonly Function RoundReal = new(
        "ROUND of a double", "CASE WHEN abs({0}) < 1e15 THEN round(CAST(CAST({0} AS float8) AS numeric), {1}) ELSE {0} END");

    public static readonly Function Truncated = new("Truncated", "trunc({0})");
    public static readonly Function Rounded = new("Rounded", "round({0})");

    public static readonly Function RoundedToEven = new(
        "Rounded to even", "CASE WHEN {0} - floor({0}) = 0.5 THEN 2 * round({0} * 0.5) ELSE round({0}) END");

    public static readonly Function Sqrt = new("SQRT", "sqrt({0})");
    public static readonly Function Power = new("POWER", "power({0}, {1})");

    public static readonly Function Like = new("LIKE", "({0} LIKE {1})");
    public static readonly Function Contains = new("Contains", "(strpos(CAST({0} AS text), CAST({1} AS text)) > 0)");
    public static readonly Function StartsWith = new("StartsWith", "starts_with(CAST({0} AS text), CAST({1} AS text))");
    public static readonly Function EndsWith = new("EndsWith", "(right(CAST({0} AS text), length({1})) = CAST({1} AS text))");
    public static readonly Function Lower = new("LOWER", "lower({0})");
    public static readonly Function Upper = new("UPPER", "upper({0})");
    public static readonly Function Trim = new("TRIM", "trim({0})");
    public static readonly Function Length = new("LENGTH", "length({0})");
    public static readonly Function Substring = new("SUBSTRING", "substr({*})");
    public static readonly Function Replace = new("REPLACE", "replace({0}, {1}, {2})");
    public static readonly Function Position = new("POSITION", "strpos({0}, {1})");

    public static readonly Function Now = new("CURRENT_TIMESTAMP", "CURRENT_TIMESTAMP");
    public static readonly Function DaysBetween = new("DaysBetween", "({1} - {0})");
    public static readonly Function SecondsBetween = new("SecondsBetween", "CAST(extract(epoch FROM {1} - {0}) AS float8)");
    public static readonly Function ToDate = new("Date", "CAST({0} AS date)");

    /// <summary>Turns an instant into the time of day in UTC, and back.</summary>
    public static readonly Function AtUtc = new("AT TIME ZONE", "({0} AT TIME ZONE 'UTC')");

    /// <summary>Picks the last of the values that a window has collected, given their number.</summary>
    public static readonly Function LastCollected = new("LastNonNull", "({0})[{1}]", NullRule.Maybe);

    public static readonly Function LastCollectedBytes = LastCollected with { Name = "LastNonNull of bytes" };
    public static readonly Function Collect = new("Collect", "{0}");
    public static readonly Function CollectBytes = Collect with { Name = "Collect bytes" };

    /// <summary>They take the name of a sequence twice: as a value, and as SQL.</summary>
    public static readonly Function NextValue = new("sequences", "nextval(CAST({0} AS regclass))", NullRule.Never) { IsWrite = true };

    public static readonly Function CurrentValue =
        new("current value of a sequence", "currval(CAST({0} AS regclass))", NullRule.Never) { IsWrite = true };

    /// <summary>The parts that a timestamp is written in, in their order.</summary>
    public static DatePart[] WrittenParts => [DatePart.Year, DatePart.Month, DatePart.Day, DatePart.Hour, DatePart.Minute, DatePart.Second];

    public static Function Extract(DatePart part)
    {
        var field = part switch { DatePart.DayOfWeek => "isodow", DatePart.DayOfYear => "doy", _ => part.ToString() };
        return new($"Extract {part}", $"CAST(floor(extract({field} FROM {{0}})) AS integer)");
    }

    public static Function Add(DatePart part) => new($"Add {part}", $"({{0}} + {{1}} * INTERVAL '1 {part}')");

    public static Function Truncate(DatePart part) => new($"Truncate {part}", $"date_trunc('{part}', CAST({{0}} AS timestamp))");
}
