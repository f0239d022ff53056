using System.Buffers;

namespace RenderFarm.Formats.Meshes;

/// <summary>Steps through text by words or by lines, which end in LF, CR or both. What it returns holds until the next call.</summary>
internal sealed class TextScanner(ReadOnlyMemory<byte> text, string name)
{
    private const int MaxLength = 4 << 20;

    private static readonly SearchValues<byte> Spaces = SearchValues.Create(" \t\r\n\f\v"u8);

    private char[] _buffer = new char[256];
    private int _nextLine = 1;

    /// <summary>The line of the latest word or line, counted from 1.</summary>
    public int Line { get; private set; } = 1;

    public int Position { get; private set; }

    public bool AtEnd => Position == text.Length;

    public InputException Problem(string message) => new($"{name}:{Line}: {message}");

    /// <summary>The rest of the current line.</summary>
    public ReadOnlySpan<char> ReadLine()
    {
        ReadOnlySpan<byte> rest = text.Span[Position..];
        int length = rest.IndexOfAny((byte)'\r', (byte)'\n') is >= 0 and var end ? end : rest.Length;
        Position += length + rest[length..] switch { [] => 0, [(byte)'\r', (byte)'\n', ..] => 2, _ => 1 };
        Line = _nextLine++;
        return Decode(rest[..length]);
    }

    /// <summary>The next word, on this line or a later one. It is empty at the end of the text.</summary>
    public ReadOnlySpan<char> ReadWord()
    {
        ReadOnlySpan<byte> rest = text.Span[Position..];
        int start = 0;
        for (; start < rest.Length && Spaces.Contains(rest[start]); start++)
        {
            if (rest[start] == '\n' || (rest[start] == '\r' && rest[(start + 1)..] is not [(byte)'\n', ..]))
            {
                _nextLine++;
            }
        }

        rest = rest[start..];
        int length = rest.IndexOfAny(Spaces) is >= 0 and var end ? end : rest.Length;
        Position += start + length;
        Line = length > 0 ? _nextLine : Line;
        return Decode(rest[..length]);
    }

    private ReadOnlySpan<char> Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _buffer.Length)
        {
            _buffer = bytes.Length <= MaxLength
                ? new char[Math.Min(2 * bytes.Length, MaxLength)]
                : throw Problem($"this line is over {MaxLength >> 20} MB long, so the file is no model; {MeshProblems.ExportKnownFormat}");
        }

        return _buffer.AsSpan(0, MeshText.EncodingOf(bytes).GetChars(bytes, _buffer));
    }
}
