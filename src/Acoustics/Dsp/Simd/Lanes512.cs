using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Lanes512(Vector512<float> value) : ILanes<Lanes512>
{
    private readonly Vector512<float> _value = value;

    public static int Count => Vector512<float>.Count;

    public float this[int lane]
    {
        [MethodImpl(Jit.Inline)]
        get => _value[lane];
    }

    [MethodImpl(Jit.Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a._value + b._value);

    [MethodImpl(Jit.Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a._value - b._value);

    [MethodImpl(Jit.Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a._value * b._value);

    [MethodImpl(Jit.Inline)]
    public static Lanes512 All(float value) => new(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 Load(short* source) =>
        new(Vector512.ConvertToSingle(Avx512F.ConvertToVector512Int32(Vector256.Load(source))));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 MultiplySubtract(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Avx512F.FusedMultiplyAddNegated(a._value, b._value, c._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 Multiply(float* a, Lanes512 b) => new(b._value * Vector512.Load(a));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 MultiplyAdd(float* a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(b._value, Vector512.Load(a), c._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, float* c) =>
        new(Vector512.MultiplyAddEstimate(a._value, b._value, Vector512.Load(c)));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 Floor(Lanes512 a) => new(Vector512.Floor(a._value));

    [MethodImpl(Jit.Inline)]
    public static uint Differences(Lanes512 a, Lanes512 b) => (uint)(~Vector512.Equals(a._value, b._value)).ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static Lanes512 SelectWhereEqual(Lanes512 a, Lanes512 b, Lanes512 equal, Lanes512 different) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(a._value, b._value), equal._value, different._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 ZeroUnder(Lanes512 a, Lanes512 limit) =>
        new(Vector512.AndNot(a._value, Vector512.LessThan(Vector512.Abs(a._value), limit._value)));

    [MethodImpl(Jit.Inline)]
    public static void Zip(ref Lanes512 a, ref Lanes512 b)
    {
        Vector512<float> x = a._value, y = b._value;
        a = new(Avx512F.PermuteVar16x32x2(x, Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), y));
        b = new(Avx512F.PermuteVar16x32x2(x, Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), y));
    }

    [MethodImpl(Jit.Inline)]
    public static void Unzip(ref Lanes512 a, ref Lanes512 b)
    {
        Vector512<float> x = a._value, y = b._value;
        a = new(Avx512F.PermuteVar16x32x2(x, Vector512.Create(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30), y));
        b = new(Avx512F.PermuteVar16x32x2(x, Vector512.Create(1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31), y));
    }

    [MethodImpl(Jit.Inline)]
    public static void Pair(ref Lanes512 a, ref Lanes512 b, int stage)
    {
        Vector512<float> x = a._value, y = b._value;
        a = new(Firsts(x, y, stage));
        b = new(Seconds(x, y, stage));
    }

    [MethodImpl(Jit.Inline)]
    public static void Unpair(ref Lanes512 a, ref Lanes512 b, int stage)
    {
        Vector512<float> x = a._value, y = b._value;
        a = new(UnpairedLow(x, y, stage));
        b = new(UnpairedHigh(x, y, stage));
    }

    [MethodImpl(Jit.Inline)]
    public void Store(float* destination) => _value.Store(destination);

    // The choices stand apart from Pair and Unpair, whose arguments would otherwise be kept in memory and not in registers.
    [MethodImpl(Jit.Inline)]
    private static Vector512<float> Firsts(Vector512<float> x, Vector512<float> y, int stage) =>
        stage == 0 ? Avx512F.Shuffle4x128(x, y, 0b01_00_01_00)
        : stage == 1 ? Avx512F.Shuffle4x128(x, y, 0b10_00_10_00)
        : Avx512F.UnpackLow(x, y);

    [MethodImpl(Jit.Inline)]
    private static Vector512<float> Seconds(Vector512<float> x, Vector512<float> y, int stage) =>
        stage == 0 ? Avx512F.Shuffle4x128(x, y, 0b11_10_11_10)
        : stage == 1 ? Avx512F.Shuffle4x128(x, y, 0b11_01_11_01)
        : Avx512F.UnpackHigh(x, y);

    [MethodImpl(Jit.Inline)]
    private static Vector512<float> UnpairedLow(Vector512<float> x, Vector512<float> y, int stage) =>
        stage == 0 ? Firsts(x, y, stage)
        : stage == 1 ? Avx512F.PermuteVar16x32x2(x, Vector512.Create(0, 1, 2, 3, 16, 17, 18, 19, 4, 5, 6, 7, 20, 21, 22, 23), y)
        : Avx512F.Shuffle(x, y, 0b10_00_10_00);

    [MethodImpl(Jit.Inline)]
    private static Vector512<float> UnpairedHigh(Vector512<float> x, Vector512<float> y, int stage) =>
        stage == 0 ? Seconds(x, y, stage)
        : stage == 1 ? Avx512F.PermuteVar16x32x2(x, Vector512.Create(8, 9, 10, 11, 24, 25, 26, 27, 12, 13, 14, 15, 28, 29, 30, 31), y)
        : Avx512F.Shuffle(x, y, 0b11_01_11_01);
}
