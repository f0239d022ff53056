using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>AVX2, whose shuffles work within each 128-bit half and so take two steps.</summary>
internal readonly unsafe struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    private readonly Vector256<float> _value = value;

    public static int Count => Vector256<float>.Count;

    public float this[int lane]
    {
        [MethodImpl(Jit.Inline)]
        get => _value[lane];
    }

    [MethodImpl(Jit.Inline)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a._value + b._value);

    [MethodImpl(Jit.Inline)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a._value - b._value);

    [MethodImpl(Jit.Inline)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a._value * b._value);

    [MethodImpl(Jit.Inline)]
    public static Lanes256 All(float value) => new(Vector256.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 Load(float* source) => new(Vector256.Load(source));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 Load(short* source) => new(Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(source)));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 MultiplySubtract(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Fma.MultiplyAddNegated(a._value, b._value, c._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 Multiply(float* a, Lanes256 b) => new(b._value * Vector256.Load(a));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 MultiplyAdd(float* a, Lanes256 b, Lanes256 c) =>
        new(Vector256.MultiplyAddEstimate(b._value, Vector256.Load(a), c._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, float* c) =>
        new(Vector256.MultiplyAddEstimate(a._value, b._value, Vector256.Load(c)));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 Floor(Lanes256 a) => new(Vector256.Floor(a._value));

    [MethodImpl(Jit.Inline)]
    public static uint Differences(Lanes256 a, Lanes256 b) => (~Vector256.Equals(a._value, b._value)).ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static Lanes256 SelectWhereEqual(Lanes256 a, Lanes256 b, Lanes256 equal, Lanes256 different) =>
        new(Vector256.ConditionalSelect(Vector256.Equals(a._value, b._value), equal._value, different._value));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 ZeroUnder(Lanes256 a, Lanes256 limit) =>
        new(Vector256.AndNot(a._value, Vector256.LessThan(Vector256.Abs(a._value), limit._value)));

    [MethodImpl(Jit.Inline)]
    public static void Zip(ref Lanes256 a, ref Lanes256 b)
    {
        Vector256<float> low = Avx.UnpackLow(a._value, b._value), high = Avx.UnpackHigh(a._value, b._value);
        a = new(Avx.Permute2x128(low, high, 0x20));
        b = new(Avx.Permute2x128(low, high, 0x31));
    }

    [MethodImpl(Jit.Inline)]
    public static void Unzip(ref Lanes256 a, ref Lanes256 b)
    {
        Vector256<float> low = Avx.Permute2x128(a._value, b._value, 0x20), high = Avx.Permute2x128(a._value, b._value, 0x31);
        a = new(Avx.Shuffle(low, high, 0b10_00_10_00));
        b = new(Avx.Shuffle(low, high, 0b11_01_11_01));
    }

    [MethodImpl(Jit.Inline)]
    public static void Pair(ref Lanes256 a, ref Lanes256 b, int stage)
    {
        Vector256<float> x = a._value, y = b._value;
        a = new(stage == 0 ? Avx.InsertVector128(x, y.GetLower(), 1) : Avx.UnpackLow(x, y));
        b = new(stage == 0 ? Avx.Permute2x128(x, y, 0x31) : Avx.UnpackHigh(x, y));
    }

    [MethodImpl(Jit.Inline)]
    public static void Unpair(ref Lanes256 a, ref Lanes256 b, int stage)
    {
        Vector256<float> x = a._value, y = b._value;
        a = new(stage == 0 ? Avx.InsertVector128(x, y.GetLower(), 1) : Avx.Shuffle(x, y, 0b10_00_10_00));
        b = new(stage == 0 ? Avx.Permute2x128(x, y, 0x31) : Avx.Shuffle(x, y, 0b11_01_11_01));
    }

    [MethodImpl(Jit.Inline)]
    public void Store(float* destination) => _value.Store(destination);
}
