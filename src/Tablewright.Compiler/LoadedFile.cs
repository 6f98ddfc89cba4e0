using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Project;

namespace Tablewright.Compiler;

/// <summary>A file that counts for a schema, or a part of one, with its statements.</summary>
/// <param name="Chosen">What is known of it from its place.</param>
/// <param name="Parsed">Its statements.</param>
/// <param name="Name">Its path from the project's folder.</param>
internal sealed record LoadedFile(ChosenFile Chosen, ParsedFile Parsed, string Name)
{
    /// <summary>It declares what exists already, and is never run.</summary>
    public bool IsExternal { get; } = SchemaLayout.IsExternal(Parsed.File.Text);

    public bool IsSchemaFile => !IsExternal && SchemaLayout.IsSchemaFile(Name);

    public bool IsMigration => !IsExternal && (SchemaLayout.IsMigration(Name) || (Chosen.IsListed && !IsSchemaFile));

    /// <summary>Which part of its file it is, from 1, if the file has been cut.</summary>
    public int? Part { get; init; }

    public OutlinedFile Outlined => new(
        Parsed.Outlines,
        Chosen.Settings.Order,
        Chosen.Step,
        IsFixed: Chosen.Step == Chosen.Path || Parsed.Outlines.Any(outline => outline.Role == Role.Pins));
}
