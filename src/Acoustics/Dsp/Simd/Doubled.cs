using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>
/// Two neighbouring vectors that are worked on as one. A loop whose every step waits for the one before then runs as two chains in
/// turn. A processor looks only a few dozen vector operations ahead, and would not find the second chain by itself.
/// </summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct Doubled<T>(T low, T high)
    where T : unmanaged, ILanes<T>
{
    private readonly T _low = low;
    private readonly T _high = high;

    public static int Count
    {
        [MethodImpl(Jit.Inline)]
        get => 2 * T.Count;
    }

    [MethodImpl(Jit.Inline)]
    public static Doubled<T> operator +(Doubled<T> a, Doubled<T> b) => new(a._low + b._low, a._high + b._high);

    [MethodImpl(Jit.Inline)]
    public static Doubled<T> operator -(Doubled<T> a, Doubled<T> b) => new(a._low - b._low, a._high - b._high);

    [MethodImpl(Jit.Inline)]
    public static Doubled<T> All(float value)
    {
        T all = T.All(value);
        return new(all, all);
    }

    [MethodImpl(Jit.Inline)]
    public static Doubled<T> Load(float* source) => new(T.Load(source), T.Load(source + T.Count));

    [MethodImpl(Jit.Inline)]
    public static Doubled<T> MultiplyAdd(Doubled<T> a, Doubled<T> b, Doubled<T> c) =>
        new(T.MultiplyAdd(a._low, b._low, c._low), T.MultiplyAdd(a._high, b._high, c._high));

    [MethodImpl(Jit.Inline)]
    public void Store(float* destination)
    {
        _low.Store(destination);
        _high.Store(destination + T.Count);
    }
}
