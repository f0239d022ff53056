using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>The step that <see cref="FrameFft{T}"/> is made of: from a and b to a + w b and a - w b.</summary>
internal static class Butterflies<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(Jit.Inline)]
    public static void One(ref ComplexLanes<T> a, ref ComplexLanes<T> b, ComplexLanes<T> w)
    {
        ComplexLanes<T> turned = b * w;
        b = a - turned;
        a += turned;
    }

    /// <summary>As <see cref="One"/> twice, with the steps in turn, so that none comes straight after one that it must wait for.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Two(
        ref ComplexLanes<T> a, ref ComplexLanes<T> b, ComplexLanes<T> v, ref ComplexLanes<T> c, ref ComplexLanes<T> d, ComplexLanes<T> w)
    {
        T bRe = b.Re * v.Re, bIm = b.Re * v.Im, dRe = d.Re * w.Re, dIm = d.Re * w.Im;
        bRe = T.MultiplySubtract(b.Im, v.Im, bRe);
        bIm = T.MultiplyAdd(b.Im, v.Re, bIm);
        dRe = T.MultiplySubtract(d.Im, w.Im, dRe);
        dIm = T.MultiplyAdd(d.Im, w.Re, dIm);
        b.Re = a.Re - bRe;
        a.Re += bRe;
        b.Im = a.Im - bIm;
        a.Im += bIm;
        d.Re = c.Re - dRe;
        c.Re += dRe;
        d.Im = c.Im - dIm;
        c.Im += dIm;
    }

    /// <summary>Undoes <see cref="One"/>, but for a factor of 2.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Inverse(ref ComplexLanes<T> a, ref ComplexLanes<T> b, ComplexLanes<T> w)
    {
        ComplexLanes<T> difference = a - b;
        a += b;
        b = difference.TimesConjugate(w);
    }
}
