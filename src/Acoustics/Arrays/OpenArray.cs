using System.Numerics;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Radiation;

namespace RenderFarm.Acoustics.Arrays;

/// <summary>Microphones in the air, with nothing between them.</summary>
public sealed class OpenArray(IReadOnlyList<Microphone> microphones) : MicrophoneArray
{
    public IReadOnlyList<Microphone> Microphones { get; } = [.. microphones];

    public override int Count => Microphones.Count;

    /// <summary>Metres from the listener to the farthest microphone.</summary>
    internal double Radius => Microphones.Max(microphone => microphone.Position.Length);

    internal override string? Defect => base.Defect
        ?? (Microphones.All(microphone => microphone.Position.IsFinite && microphone.Orientation.Axes.X.IsFinite)
            ? null
            : "a microphone's position or orientation is not finite; check its numbers.")
        ?? (Microphones.All(microphone => microphone.Directivity is FirstOrderPattern)
            ? null
            : "a microphone's pattern is not of the first order; use omni, subcardioid, cardioid, hypercardioid or figure8.");

    internal override bool SameAs(MicrophoneArray other) => other is OpenArray open && Microphones.SequenceEqual(open.Microphones);

    /// <summary>The mean over all directions of one microphone's response times the conjugate of another's.</summary>
    /// <param name="wavenumber">Radians a metre.</param>
    internal Complex DiffuseCovariance(int first, int second, double wavenumber)
    {
        (double a, Vec3 aimA) = Microphones[first].Pattern;
        (double b, Vec3 aimB) = Microphones[second].Pattern;
        Vec3 apart = Microphones[first].Position - Microphones[second].Position;
        double x = wavenumber * apart.Length;
        if (x < 1e-3)
        {
            return (a * b) + (aimA.Dot(aimB) / 3);
        }

        // The spherical Bessel functions of orders 0 to 2.
        double j0 = Math.Sin(x) / x;
        double j1 = (j0 - Math.Cos(x)) / x;
        double j2 = (3 * j1 / x) - j0;
        (double alongA, double alongB) = (aimA.Dot(apart.Unit()), aimB.Dot(apart.Unit()));
        return new Complex((a * b * j0) + (aimA.Dot(aimB) * j1 / x) - (alongA * alongB * j2), j1 * ((a * alongB) + (b * alongA)));
    }
}
