using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>C0 + C1 u + C2 u² + C3 u³, for u from 0 to 1.</summary>
internal readonly record struct Cubic(double C0, double C1, double C2, double C3)
{
    public double End => C0 + C1 + C2 + C3;

    /// <summary>From the start to the end.</summary>
    public double Rise => C1 + C2 + C3;

    /// <summary>The cubic with the given values and slopes at its two ends.</summary>
    public static Cubic Hermite(double start, double end, double startSlope, double endSlope)
    {
        double rise = end - start;
        return new Cubic(start, startSlope, (3 * rise) - (2 * startSlope) - endSlope, startSlope + endSlope - (2 * rise));
    }

    /// <summary>As <see cref="Hermite"/> for a rising curve, with slopes held to where it cannot overshoot (Fritsch and Carlson).</summary>
    public static Cubic Monotone(double start, double end, double startSlope, double endSlope)
    {
        double limit = 3 * (end - start);
        return Hermite(start, end, double.MinNative(startSlope, limit), double.MinNative(endSlope, limit));
    }

    /// <summary>Adds a straight line from one value to another.</summary>
    public Cubic Plus(double start, double end) => this with { C0 = C0 + start, C1 = C1 + (end - start) };

    [MethodImpl(Jit.Inline)]
    public Cubic Times(double factor) => new(C0 * factor, C1 * factor, C2 * factor, C3 * factor);

    /// <summary>The same curve in terms of n, where u is a step times n.</summary>
    [MethodImpl(Jit.Inline)]
    public Cubic Scaled(double step) => new(C0, C1 * step, C2 * (step * step), C3 * (step * step * step));

    public double At(double u) => C0 + (u * (C1 + (u * (C2 + (u * C3)))));

    [MethodImpl(Jit.Inline)]
    public Vector<double> At(Vector<double> u) => Vector.Create(C0) + (u * (Vector.Create(C1) + (u * (Vector.Create(C2) + (u * C3)))));

    public double SlopeAt(double u) => C1 + (u * ((2 * C2) + (u * 3 * C3)));
}
