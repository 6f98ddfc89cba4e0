using System.Text;

namespace Tablewright.Compiler.Text;

/// <summary>Decodes files as the C# compiler does for the generator, so that both see the same text.</summary>
public static class SqlFileDecoder
{
    /// <summary>Reads UTF-16 where a byte order mark says so, and otherwise UTF-8, with U+FFFD for invalid bytes.</summary>
    public static SqlFile Decode(string path, byte[] bytes)
    {
        var (encoding, mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => (Encoding.UTF8, 0),
        };
        return new(path, encoding.GetString(bytes, mark, bytes.Length - mark));
    }
}
