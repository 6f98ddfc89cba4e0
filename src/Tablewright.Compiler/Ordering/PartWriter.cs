using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Ordering;

/// <summary>Writes the statements of a <see cref="Part"/> in their new order, each under the settings that it had.</summary>
internal static class PartWriter
{
    public static SourceText Write(Part part, SourceText source, IReadOnlyList<Outline> outlines)
    {
        var text = new SourceBuilder(source.Path);
        var settings = outlines.Where(outline => outline.Role == Role.Sets).ToList();
        var written = 0;
        foreach (var node in part.Nodes)
        {
            for (; written < node.Settings; written++)
            {
                text.Copy(source, settings[written].Extent).Write("\n;\n", source, settings[written].Extent.After);
            }

            if (node.AddedKey is { } key)
            {
                WriteKey(text, source, node.Outline.Subject!.Value.Span, key);
            }
            else
            {
                WriteWithoutKeys(text, source, node);
            }

            text.Write("\n;\n", source, node.Outline.Extent.After);
        }

        return text.Build();
    }

    private static void WriteWithoutKeys(SourceBuilder text, SourceText source, Node node)
    {
        var done = node.Outline.Extent.Start;
        foreach (var cut in node.CutKeys.Select(key => key.Cut).OrderBy(cut => cut.Start).Where(cut => cut.Start >= done))
        {
            text.Copy(source, new(done, cut.Start));
            done = cut.End;
        }

        text.Copy(source, new(done, node.Outline.Extent.End));
    }

    private static void WriteKey(SourceBuilder text, SourceText source, Span table, InlineKey key)
    {
        text.Write("ALTER TABLE ", source, key.Rest).Copy(source, table).Write(" ADD ", source, key.Rest).Copy(source, key.Name);
        if (key.Column is { } column)
        {
            text.Write("FOREIGN KEY (", source, key.Rest).Copy(source, column).Write(") ", source, key.Rest);
        }

        text.Copy(source, key.Rest);
    }
}
