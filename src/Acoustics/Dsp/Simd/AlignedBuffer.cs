using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>Zeroed floats that start on a cache line and never move. The pointer is good while the buffer is reachable.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int LineFloats = 16;

    private readonly float[] _storage;
    private readonly int _skipped;

    public AlignedBuffer(int length)
    {
        _storage = GC.AllocateArray<float>(length + LineFloats, pinned: true);
        float* first = (float*)Unsafe.AsPointer(ref _storage[0]);
        _skipped = (int)(-((long)first / sizeof(float)) & (LineFloats - 1));
        Start = first + _skipped;
        Length = length;
    }

    public float* Start { get; }

    public int Length { get; }

    public Span<float> Span => _storage.AsSpan(_skipped, Length);

    public static AlignedBuffer Of(ReadOnlySpan<float> values)
    {
        var buffer = new AlignedBuffer(values.Length);
        values.CopyTo(buffer.Span);
        return buffer;
    }
}
