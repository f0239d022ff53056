using System.Text;

namespace RenderFarm.Formats;

/// <summary>The one place where users' bytes become text.</summary>
public static class TextFile
{
    private static readonly string[] SoundExtensions = [".wav", ".aif", ".aiff", ".flac", ".ogg", ".mp3", ".m4a"];

    /// <exception cref="InputException">The file is missing, too large or not text.</exception>
    public static string Read(string path)
    {
        try
        {
            return Decode(InputFile.ReadAllBytes(path, path, InputLimits.SceneBytes), path);
        }
        catch (InputException) when (File.Exists(path) && SoundExtensions.Contains(Path.GetExtension(path).ToLowerInvariant()))
        {
            throw new InputException(
                $"{path}: this is a recording; name it as a source's `audio` in a scene. `renderfarm init` writes one.");
        }
    }

    /// <summary>UTF-8, or UTF-16 as Windows saves it. A legacy code page cannot be told from its bytes, so it is refused.</summary>
    internal static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        (Encoding encoding, int mark) = EncodingOf(bytes);
        string text = encoding.GetString(bytes[mark..]).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        int bad = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        return bad < 0
            ? text
            : throw new InputException(
                $"{name}:{text.AsSpan(0, bad).Count('\n') + 1}: this is not UTF-8 or UTF-16 text; save the file as UTF-8.");
    }

    /// <summary>UTF-8 unless the first bytes show UTF-16, and the length of any byte order mark.</summary>
    internal static (Encoding Encoding, int MarkLength) EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
        [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (Encoding.UTF8, 0),
    };
}
