using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace RenderFarm.Formats.Audio;

/// <summary>Unpacks numbers from bytes, with the most significant bit first.</summary>
/// <remarks>Reading past the end throws an <see cref="EndOfStreamException"/>.</remarks>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    /// <summary>Eight bytes hold at least this many bits from any position in the first.</summary>
    private const int MaxBits = 57;

    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private int _position;

    /// <summary>The whole bytes so far.</summary>
    public readonly ReadOnlySpan<byte> BytesRead => _bytes[..(_position >> 3)];

    /// <summary>At most <see cref="MaxBits"/> bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Read(int bits) => (long)(Take(bits) >> 1 >> (63 - bits));

    /// <summary>At most <see cref="MaxBits"/> bits of two's complement.</summary>
    public long ReadSigned(int bits) => bits == 0 ? 0 : (long)Take(bits) >> (64 - bits);

    /// <summary>Counts the zeros before a one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadUnary()
    {
        int start = _position;
        int zeros = BitOperations.LeadingZeroCount(Next());
        while (zeros >= MaxBits)
        {
            Advance(MaxBits);
            zeros = BitOperations.LeadingZeroCount(Next());
        }

        Advance(zeros + 1);
        return _position - start - 1;
    }

    public void SkipToByte() => Advance(-_position & 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Take(int bits)
    {
        ulong next = Next();
        Advance(bits);
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(int bits)
    {
        _position += bits;
        if (_position > 8 * _bytes.Length)
        {
            throw new EndOfStreamException();
        }
    }

    /// <summary>The coming bits, in the top of a word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong Next()
    {
        ReadOnlySpan<byte> rest = _bytes[(_position >> 3)..];
        return (BinaryPrimitives.TryReadUInt64BigEndian(rest, out ulong word) ? word : Padded(rest)) << (_position & 7);
    }

    private static ulong Padded(ReadOnlySpan<byte> lastBytes)
    {
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        lastBytes.CopyTo(word);
        return BinaryPrimitives.ReadUInt64BigEndian(word);
    }
}
