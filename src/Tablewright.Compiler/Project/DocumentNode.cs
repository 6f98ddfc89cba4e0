using System.Xml;
using System.Xml.Linq;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>An element or attribute of XML, or a key of YAML or JSON. The keys of all items of a list are its children.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Span">Where that name stands.</param>
internal sealed record DocumentNode(string Name, Span Span)
{
    public string? Text { get; set; }

    public List<DocumentNode> Children { get; } = [];

    public string? this[string name] => Named(name).FirstOrDefault()?.Text;

    /// <summary>Gives a node whose child is the root element, or null if the text is not XML.</summary>
    public static DocumentNode? ReadXml(string text)
    {
        List<int> lineStarts = [0, .. Enumerable.Range(0, text.Length).Where(i => text[i] == '\n').Select(i => i + 1)];
        try
        {
            using var reader = XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });
            return new("", default) { Children = { Of(XElement.Load(reader, LoadOptions.SetLineInfo), depth: 0) } };
        }
        catch (XmlException)
        {
            return null;
        }

        DocumentNode Of(XElement element, int depth)
        {
            IXmlLineInfo place = element;
            var start = Math.Min(lineStarts[Math.Min(place.LineNumber, lineStarts.Count) - 1] + place.LinePosition - 1, text.Length);
            var node = new DocumentNode(element.Name.LocalName, new(start, Math.Min(start + element.Name.LocalName.Length, text.Length)))
            {
                Text = string.Concat(element.Nodes().OfType<XText>().Select(part => part.Value)),
            };
            node.Children.AddRange(
                element.Attributes().Select(item => new DocumentNode(item.Name.LocalName, node.Span) { Text = item.Value }));
            node.Children.AddRange(element.Elements().Where(_ => depth < YamlReader.Depth).Select(child => Of(child, depth + 1)));
            return node;
        }
    }

    public IEnumerable<DocumentNode> Named(string name) => Children.Where(child => child.Name == name);
}
