using System.Buffers;

namespace RenderFarm.Jobs;

/// <summary>A buffer on loan, so that thousands of tasks leave no garbage. Its content starts out arbitrary.</summary>
internal readonly struct PooledFloats(int length) : IDisposable
{
    private readonly float[] _array = ArrayPool<float>.Shared.Rent(length);

    public Span<float> Span => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<float>.Shared.Return(_array);
}
