namespace RenderFarm.Formats.Audio;

/// <summary>Packs numbers into bytes, with the most significant bit first.</summary>
internal sealed class BitWriter(int capacity)
{
    private readonly byte[] _bytes = new byte[capacity];
    private int _length;
    private ulong _pending;
    private int _pendingBits;

    /// <summary>The whole bytes so far.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, _length);

    /// <summary>Writes the low bits of a value, at most 48 of them.</summary>
    public void Write(long value, int bits)
    {
        _pending = (_pending << bits) | ((ulong)value & ((1UL << bits) - 1));
        for (_pendingBits += bits; _pendingBits >= 8; _pendingBits -= 8)
        {
            _bytes[_length++] = (byte)(_pending >> (_pendingBits - 8));
        }
    }

    /// <summary>That many zeros, and then a one.</summary>
    public void WriteUnary(uint count)
    {
        for (; count >= 32; count -= 32)
        {
            Write(0, 32);
        }

        Write(1, (int)count + 1);
    }

    public void PadToByte() => Write(0, (8 - _pendingBits) % 8);

    public void Clear() => (_length, _pendingBits) = (0, 0);
}
