using System.IO.Compression;
using System.Text;

namespace Tablewright.Generator.Emit;

/// <summary>
/// Writes a text that is too long for one UTF-8 literal. The C# compiler makes an object of each byte of such a literal, which takes
/// about a second for a megabyte, and keeps them until it is done with the method. So the text is compressed, and then cut into parts
/// that each have a method.
/// </summary>
internal static class LongTextEmitter
{
    private const int LongestLiteral = 512 * 1024;

    /// <summary>A multiple of three, so that the Base64 of the parts can be joined.</summary>
    private const int PartLength = 6 * 1024;

    public static bool FitsLiteral(string text) => text.Length <= LongestLiteral;

    /// <summary>Writes a method of that name, which gives the text as UTF-8.</summary>
    public static void Write(SourceWriter writer, string method, string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var packed = Compress(bytes);
        var parts = 0;
        for (var start = 0; start < packed.Length; start += PartLength)
        {
            var part = Convert.ToBase64String(packed, start, Math.Min(PartLength, packed.Length - start));
            writer.Line($"private static global::System.ReadOnlySpan<byte> {method}{parts++}() => \"{part}\"u8;");
        }

        writer.Gap();
        writer.Open($"private static byte[] {method}()");
        writer.Line($"var packed = new global::System.IO.MemoryStream({(packed.Length + 2) / 3 * 4});");
        for (var part = 0; part < parts; part++)
        {
            writer.Line($"packed.Write({method}{part}());");
        }

        const string Compression = "global::System.IO.Compression.";
        writer.Line("global::System.Buffers.Text.Base64.DecodeFromUtf8InPlace(packed.GetBuffer(), out var length);");
        writer.Line("packed.SetLength(length);");
        writer.Line("packed.Position = 0;");
        writer.Line($"using var stream = new {Compression}DeflateStream(packed, {Compression}CompressionMode.Decompress);");
        writer.Line($"var text = new byte[{bytes.Length}];");
        writer.Line("stream.ReadExactly(text);");
        writer.Line("return text;");
        writer.Close();
    }

    private static byte[] Compress(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var stream = new DeflateStream(packed, CompressionLevel.Optimal))
        {
            stream.Write(bytes, 0, bytes.Length);
        }

        return packed.ToArray();
    }
}
