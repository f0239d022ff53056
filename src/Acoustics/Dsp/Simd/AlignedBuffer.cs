using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>Zeroed floats that start on a cache line and never move. The pointer is good while the buffer is reachable.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int LineFloats = 16;

    private readonly float[] _storage;
    private readonly int _skipped;
    private readonly float* _start;

    public AlignedBuffer(int length)
    {
        _storage = GC.AllocateArray<float>(length + LineFloats, pinned: true);
        float* first = (float*)Unsafe.AsPointer(ref _storage[0]);
        _skipped = (int)(-((long)first / sizeof(float)) & (LineFloats - 1));
        _start = first + _skipped;
        Length = length;
    }

    public int Length { get; }

    public Span<float> Span => _storage.AsSpan(_skipped, Length);

    public static AlignedBuffer Of(ReadOnlySpan<float> values)
    {
        var buffer = new AlignedBuffer(values.Length);
        values.CopyTo(buffer.Span);
        return buffer;
    }

    /// <summary>The only way to a pointer, so that a build with assertions checks every stretch that a kernel is given.</summary>
    /// <param name="count">How many floats the caller will read or write.</param>
    [MethodImpl(Jit.Inline)]
    public float* At(nint offset, nint count)
    {
        Debug.Assert(offset >= 0 && count >= 0 && offset + count <= Length, "The stretch lies within the buffer.");
        return _start + offset;
    }

    /// <summary>One of the rows of equal length that the buffer holds, such as a frame or a spectrum.</summary>
    [MethodImpl(Jit.Inline)]
    public float* Row(nint index, nint length) => At(index * length, length);
}
