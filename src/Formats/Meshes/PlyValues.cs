using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>The numbers after a PLY header, one by one.</summary>
internal abstract class PlyValues
{
    private const string CutShort = $"the file ends before all that its header counts, so it is cut short; {CopyAgain}";

    /// <summary>Whether anything but padding is left.</summary>
    public abstract bool HasMore { get; }

    /// <param name="text">At the first byte after the header.</param>
    public static PlyValues After(PlyHeader header, TextScanner text, ReadOnlyMemory<byte> content, string name) =>
        header.Encoding == PlyEncoding.Text
            ? new TextValues(text, content)
            : new BinaryValues(content, text.Position, header.Encoding == PlyEncoding.LittleEndian, name);

    public abstract double Read(TypeCode type);

    public abstract void Skip(TypeCode type);

    /// <summary>Follows the last property of each vertex, face or other element.</summary>
    public abstract void EndElement();

    /// <summary>An error at the latest value.</summary>
    public abstract InputException Problem(string message);

    private sealed class TextValues(TextScanner text, ReadOnlyMemory<byte> content) : PlyValues
    {
        public override bool HasMore => !MeshText.TrimPadding(content[text.Position..]).IsEmpty;

        public override double Read(TypeCode type)
        {
            ReadOnlySpan<char> word = NextWord();
            return Coordinates.TryParse(word, out double value) ? value : throw Problem($"{Quote(word)} is not a number; {ExportAgain}");
        }

        // Unparsed, since normals are often written as "-1.#IND" and the like.
        public override void Skip(TypeCode type) => NextWord();

        // Without this check, one value too many or too few would shift all that follow.
        public override void EndElement()
        {
            if (!text.ReadLine().Trim("\0\u001a").IsWhiteSpace())
            {
                throw Problem($"the values on this line or the one before are not those that the header lists; {ExportAgain}");
            }
        }

        public override InputException Problem(string message) => text.Problem(message);

        private ReadOnlySpan<char> NextWord() => text.ReadWord() is { IsEmpty: false } word ? word : throw Problem(CutShort);
    }

    private sealed class BinaryValues(ReadOnlyMemory<byte> content, int start, bool isLittleEndian, string name) : PlyValues
    {
        private int _latest = start;
        private int _next = start;

        public override bool HasMore => !MeshText.TrimPadding(content[_next..]).IsEmpty;

        public override double Read(TypeCode type) => type switch
        {
            TypeCode.SByte => Next<sbyte>(),
            TypeCode.Byte => Next<byte>(),
            TypeCode.Int16 => Next<short>(),
            TypeCode.UInt16 => Next<ushort>(),
            TypeCode.Int32 => Next<int>(),
            TypeCode.UInt32 => Next<uint>(),
            TypeCode.Int64 => Next<long>(),
            TypeCode.UInt64 => Next<ulong>(),
            TypeCode.Single => Next<float>(),
            _ => Next<double>(),
        };

        public override void Skip(TypeCode type) => Read(type);

        public override void EndElement()
        {
        }

        public override InputException Problem(string message) => new($"{name}: byte {_latest}: {message}");

        private T Next<T>()
            where T : unmanaged
        {
            int size = Unsafe.SizeOf<T>();
            _latest = _next;
            if (content.Length - _next < size)
            {
                throw Problem(CutShort);
            }

            T value = MemoryMarshal.Read<T>(content.Span[_next..]);
            _next += size;
            if (isLittleEndian != BitConverter.IsLittleEndian)
            {
                MemoryMarshal.AsBytes(new Span<T>(ref value)).Reverse();
            }

            return value;
        }
    }
}
