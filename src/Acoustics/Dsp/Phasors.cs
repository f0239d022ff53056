using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

internal static class Phasors
{
    /// <summary>exp(2πi turns), to within 5e-5, for up to a few hundred turns.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> Of<T>(T turns)
        where T : unmanaged, ILanes<T>
    {
        // Adding and taking off 1.5 x 2^23 rounds to a whole number. The polynomials are least-squares fits over one turn.
        T rounder = T.All(12_582_912f);
        T x = turns - (turns + rounder - rounder), square = x * x;
        T cosine = T.MultiplyAdd(T.MultiplyAdd(T.All(45.619765f), square, T.All(-82.390244f)), square, T.All(64.671366f));
        T sine = T.MultiplyAdd(T.MultiplyAdd(T.All(32.768152f), square, T.All(-74.470602f)), square, T.All(81.365437f));
        cosine = T.MultiplyAdd(T.MultiplyAdd(cosine, square, T.All(-19.730939f)), square, T.All(0.999959f));
        sine = T.MultiplyAdd(T.MultiplyAdd(sine, square, T.All(-41.331119f)), square, T.All(6.283054f));
        return new ComplexLanes<T>(cosine, sine * x);
    }

    /// <summary>To within 1e-13, and the angle's own rounding. Unlike the framework's, a lane's bits do not depend on the others.</summary>
    [MethodImpl(Jit.Inline)]
    public static (Vector<double> Sine, Vector<double> Cosine) SinCos(Vector<double> radians)
    {
        // Taylor's series converge quickly for a quarter of the angle, which is then doubled twice.
        Vector<double> x = (radians - (Math.Tau * Vector.Round(radians * (1 / Math.Tau)))) * 0.25, square = x * x;
        Vector<double> sine = Vector<double>.One, cosine = Vector<double>.One;
        for (int power = 14; power > 0; power -= 2)
        {
            sine = Vector<double>.One - (sine * (square * (1.0 / (power * (power + 1)))));
            cosine = Vector<double>.One - (cosine * (square * (1.0 / (power * (power - 1)))));
        }

        sine *= x;
        (sine, cosine) = (2 * sine * cosine, (cosine - sine) * (cosine + sine));
        return (2 * sine * cosine, (cosine - sine) * (cosine + sine));
    }
}
