using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>SSE on x86, NEON on Arm, and plain code anywhere else.</summary>
internal readonly unsafe struct Lanes128(Vector128<float> value) : ILanes<Lanes128>
{
    private readonly Vector128<float> _value = value;

    public static int Count => Vector128<float>.Count;

    public float this[int lane]
    {
        [MethodImpl(Jit.Inline)]
        get => _value[lane];
    }

    [MethodImpl(Jit.Inline)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a._value + b._value);

    [MethodImpl(Jit.Inline)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a._value - b._value);

    [MethodImpl(Jit.Inline)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a._value * b._value);

    [MethodImpl(Jit.Inline)]
    public static Lanes128 All(float value) => new(Vector128.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 Load(float* source) => new(Vector128.Load(source));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 Load(short* source) =>
        new(Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<long>(source)).AsInt16())));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 MultiplySubtract(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(a._value, b._value, c._value)
            : AdvSimd.IsSupported ? AdvSimd.FusedMultiplySubtract(c._value, a._value, b._value)
            : c._value - (a._value * b._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 Multiply(float* a, Lanes128 b) => new(b._value * Vector128.Load(a));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 MultiplyAdd(float* a, Lanes128 b, Lanes128 c) =>
        new(Vector128.MultiplyAddEstimate(b._value, Vector128.Load(a), c._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, float* c) =>
        new(Vector128.MultiplyAddEstimate(a._value, b._value, Vector128.Load(c)));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 Floor(Lanes128 a) => new(Vector128.Floor(a._value));

    [MethodImpl(Jit.Inline)]
    public static uint Differences(Lanes128 a, Lanes128 b) => (~Vector128.Equals(a._value, b._value)).ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static Lanes128 SelectWhereEqual(Lanes128 a, Lanes128 b, Lanes128 equal, Lanes128 different) =>
        new(Vector128.ConditionalSelect(Vector128.Equals(a._value, b._value), equal._value, different._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 ZeroUnder(Lanes128 a, Lanes128 limit) =>
        new(Vector128.AndNot(a._value, Vector128.LessThan(Vector128.Abs(a._value), limit._value)));

    [MethodImpl(Jit.Inline)]
    public static void Zip(ref Lanes128 a, ref Lanes128 b)
    {
        Vector128<float> x = a._value, y = b._value;
        a = new(Sse.IsSupported ? Sse.UnpackLow(x, y)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(x, y)
            : Vector128.Create(x[0], y[0], x[1], y[1]));
        b = new(Sse.IsSupported ? Sse.UnpackHigh(x, y)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(x, y)
            : Vector128.Create(x[2], y[2], x[3], y[3]));
    }

    [MethodImpl(Jit.Inline)]
    public static void Unzip(ref Lanes128 a, ref Lanes128 b)
    {
        Vector128<float> x = a._value, y = b._value;
        a = new(Sse.IsSupported ? Sse.Shuffle(x, y, 0b10_00_10_00)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.UnzipEven(x, y)
            : Vector128.Create(x[0], x[2], y[0], y[2]));
        b = new(Sse.IsSupported ? Sse.Shuffle(x, y, 0b11_01_11_01)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.UnzipOdd(x, y)
            : Vector128.Create(x[1], x[3], y[1], y[3]));
    }

    [MethodImpl(Jit.Inline)]
    public static void Pair(ref Lanes128 a, ref Lanes128 b, int stage) => Zip(ref a, ref b);

    [MethodImpl(Jit.Inline)]
    public static void Unpair(ref Lanes128 a, ref Lanes128 b, int stage) => Unzip(ref a, ref b);

    [MethodImpl(Jit.Inline)]
    public void Store(float* destination) => _value.Store(destination);
}
