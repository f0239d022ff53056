using System.Text;
using System.Text.Unicode;

namespace RenderFarm.Formats.Meshes;

/// <summary>The encodings of models. Their keywords and numbers are ASCII, so a wrong guess can only misspell a name.</summary>
internal static class MeshText
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Drops a byte order mark and turns UTF-16 into UTF-8. Anything else is left as it is.</summary>
    public static ReadOnlyMemory<byte> Normalize(byte[] content)
    {
        (Encoding encoding, int mark) = TextFile.EncodingOf(content);
        return encoding is UnicodeEncoding
            ? Encoding.Convert(encoding, Encoding.UTF8, content, mark, content.Length - mark)
            : content.AsMemory(mark);
    }

    /// <summary>Without the null bytes and the DOS end mark that some programs pad a text with.</summary>
    public static ReadOnlyMemory<byte> TrimPadding(ReadOnlyMemory<byte> text) => text.TrimEnd("\0\u001a \t\r\n"u8);

    public static Encoding EncodingOf(ReadOnlySpan<byte> text) => Utf8.IsValid(text) ? Encoding.UTF8 : Windows1252;

    public static string Decode(ReadOnlySpan<byte> text) => EncodingOf(text).GetString(text);
}
