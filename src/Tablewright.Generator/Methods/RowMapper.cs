using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Model;
using Tablewright.Generator.Naming;
using Tablewright.Generator.Queries;

namespace Tablewright.Generator.Methods;

/// <summary>Puts the columns of a statement into the type that a method gives its rows, by name.</summary>
internal sealed class RowMapper(StatementBuilder builder, RowType declared, Span whole)
{
    private readonly string _type = TypeNames.Resolve(declared.Type.Name, builder.Schema);
    private List<ResultValue> _values = [];

    private string Shown => declared.IsTuple ? "the tuple" : $"'{_type[(_type.Split('<')[0].LastIndexOfAny(['.', ':']) + 1)..]}'";

    /// <summary>Names are the same whatever their letter case and underscores.</summary>
    public static bool AreAlike(string one, string other) =>
        PlainName.Of(one).Equals(PlainName.Of(other), StringComparison.OrdinalIgnoreCase);

    public RowReading? Map()
    {
        var spelling = _type + (declared.Type.IsNullable ? "?" : "");
        if (!builder.HasRows)
        {
            Fail("The statement gives no rows. Return a Command, or add RETURNING.", whole);
            return null;
        }

        var tables = builder.Statement.Tables;
        _values = builder.WholeResult() is { } table && table.Record == _type
            ? [new(tables[0].Name, builder.AddRecord(tables[0], table), "", builder.Statement.Columns[0].Span)]
            : builder.AddValues();

        var row = declared.Constructors.Count == 0 ? AsGeneratedRecord() ?? declared : declared;
        if (_values is [var only] && (row.Constructors.Count == 0 || TypeNames.Fits(only.Reading.Type.TrimEnd('?'), _type)))
        {
            return new(spelling, Read(only, new("", declared.Type), "each row"));
        }

        if (row.Constructors.Count == 0)
        {
            Fail($"The statement gives {_values.Count} columns, and {Shown} cannot be made of several. Use a record, a class or a tuple.",
                whole);
            return null;
        }

        return new(spelling, row.IsTuple ? MakeTuple(row.Constructors[0].Parameters) : MakeObject(row));
    }

    /// <summary>The C# compiler cannot tell us about a record that is yet to be generated.</summary>
    private RowType? AsGeneratedRecord() => builder.Schema.FindTableOfRecord(_type) is not { } table ? null : declared with
    {
        Constructors = new[] { new RowConstructor(default) }.ToEquatableArray(),
        Members = table.Columns.Select(
            column => new Slot(column.Name, new(column.Type.NotNull().Name, column.Type.IsNullable, false), IsRequired: true))
            .ToEquatableArray(),
    };

    /// <summary>An element without a name takes the column at its place.</summary>
    private string MakeTuple(EquatableArray<Slot> elements)
    {
        var sources = elements.Select((element, index) => element.Name.Length == 0 ? _values.ElementAtOrDefault(index) : Find(element))
            .ToList();
        var items = elements.Select((element, index) =>
            Fill(element, sources[index], element.Name.Length == 0 ? $"element {index + 1}" : $"'{element.Name}'")).ToList();
        ReportLeftOver(sources);
        return $"({string.Join(", ", items)})";
    }

    private string MakeObject(RowType row)
    {
        // The constructor with the fewest faults is also the one to explain.
        var constructor = row.Constructors.OrderBy(each => CountFaults(each, row)).ThenByDescending(each => each.Parameters.Count).First();
        var passed = constructor.Parameters.Where(IsFilled).ToList();
        var set = MembersAfter(constructor, row);
        var arguments =
            string.Join(", ", passed.Select(slot => $"{TypeNames.Escape(slot.Name)}: {Fill(slot, Find(slot), $"'{slot.Name}'")}"));
        var assignments =
            string.Join(", ", set.Select(slot => $"{TypeNames.Escape(slot.Name)} = {Fill(slot, Find(slot), $"'{slot.Name}'")}"));
        ReportLeftOver([.. passed.Concat(set).Select(Find)]);
        return $"new {_type}({arguments}){(set.Count == 0 ? "" : $" {{ {assignments} }}")}";
    }

    private bool IsFilled(Slot slot) => !slot.IsOptional || Find(slot) is not null;

    private List<Slot> MembersAfter(RowConstructor constructor, RowType row) =>
    [
        .. row.Members.Where(member => (member.IsRequired && !constructor.SetsRequiredMembers)
            || (IsFilled(member) && !constructor.Parameters.Any(parameter => AreAlike(parameter.Name, member.Name)))),
    ];

    private int CountFaults(RowConstructor constructor, RowType row)
    {
        var slots = constructor.Parameters.Where(IsFilled).Concat(MembersAfter(constructor, row)).ToList();
        return slots.Count(slot => Find(slot) is not { } value || FindFault(value, slot, "") is not null)
            + _values.Except(slots.Select(Find)).Count();
    }

    private ResultValue? Find(Slot slot) =>
        _values.Find(value => value.Name == slot.Name) ?? _values.Find(value => AreAlike(value.Name, slot.Name));

    private string Fill(Slot slot, ResultValue? value, string name)
    {
        if (value is not null)
        {
            return Read(value, slot, $"{name} of {Shown}");
        }

        Fail($"The statement has no column for {name} of {Shown}. Select one with that name.", _values[0].Span.To(_values[^1].Span));
        return "";
    }

    private string Read(ResultValue value, Slot slot, string target)
    {
        if (FindFault(value, slot, target) is { } fault)
        {
            Fail(fault, value.Span);
        }

        return value.Reading.Expression + (slot.Type.IsOblivious ? "!" : "");
    }

    private string? FindFault(ResultValue value, Slot slot, string target)
    {
        var (given, wanted) = (value.Reading.Type.TrimEnd('?'), TypeNames.Resolve(slot.Type.Name, builder.Schema));
        if (!TypeNames.Fits(given, wanted))
        {
            return $"Column '{value.Name}' is {TypeNames.Short(value.Reading.Type)}, but {target} is {TypeNames.Short(wanted)}.";
        }

        return given != value.Reading.Type && !slot.Type.TakesNull
            ? $"Column '{value.Name}' can be NULL, but {target} cannot. Make it {TypeNames.Short(wanted)}?, "
                + $"or say that it never is with an alias: AS \"{value.Name}!\"."
            : null;
    }

    private void ReportLeftOver(List<ResultValue?> used)
    {
        foreach (var value in _values.Except(used))
        {
            var isSecond = used.Exists(other => other is not null && AreAlike(other.Name, value!.Name));
            Fail(
                isSecond
                    ? $"Two columns are named '{value!.Name}'. Give one an alias."
                    : $"Column '{value!.Name}' has no member in {Shown}. Add one, give the column an alias, or leave it out.",
                value.Span);
        }
    }

    private void Fail(string message, Span span) => builder.Report(CheckedSqlRules.Row, message, span);
}
