using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>A vector of complex numbers. In memory, the imaginary parts lie a fixed distance after the real ones.</summary>
[method: MethodImpl(Jit.Inline)]
internal unsafe struct ComplexLanes<T>(T re, T im)
    where T : unmanaged, ILanes<T>
{
    public T Re = re;
    public T Im = im;

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MultiplySubtract(a.Im, b.Im, a.Re * b.Re), T.MultiplyAdd(a.Im, b.Re, a.Re * b.Im));

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, T scale) => new(a.Re * scale, a.Im * scale);

    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> Load(float* re, nint imaginaryOffset) => new(T.Load(re), T.Load(re + imaginaryOffset));

    /// <summary>a * b + c.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> MultiplyAdd(ComplexLanes<T> a, ComplexLanes<T> b, ComplexLanes<T> c) => new(
        T.MultiplySubtract(a.Im, b.Im, T.MultiplyAdd(a.Re, b.Re, c.Re)),
        T.MultiplyAdd(a.Im, b.Re, T.MultiplyAdd(a.Re, b.Im, c.Im)));

    [MethodImpl(Jit.Inline)]
    public readonly ComplexLanes<T> TimesConjugate(ComplexLanes<T> b) =>
        new(T.MultiplyAdd(Im, b.Im, Re * b.Re), T.MultiplySubtract(Re, b.Im, Im * b.Re));

    [MethodImpl(Jit.Inline)]
    public readonly void Store(float* re, nint imaginaryOffset)
    {
        Re.Store(re);
        Im.Store(re + imaginaryOffset);
    }
}
