using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>The plane z = 0, outdoors.</summary>
public abstract record Ground
{
    private protected Ground()
    {
    }
}

/// <summary>Reflects like a wall, the same at every angle.</summary>
public sealed record HardGround(BandCurve Absorption) : Ground
{
    public static HardGround Rigid { get; } = new(BandCurve.Flat(0));
}

/// <summary>Porous ground, whose reflection turns in phase as the angle grows shallow.</summary>
/// <param name="FlowResistivity">In kPa s / m².</param>
public sealed record SoftGround(double FlowResistivity) : Ground
{
    public static IReadOnlyDictionary<string, SoftGround> BuiltIn { get; } = new OrderedDictionary<string, SoftGround>
    {
        ["snow"] = new(20),
        ["forest-floor"] = new(50),
        ["grass"] = new(200),
        ["soil"] = new(800),
    };

    /// <summary>
    /// The reflection of a spherical wave (Weyl and Van der Pol) from Miki's impedance. The plane-wave coefficient alone
    /// tends to -1 at grazing angles, and would wrongly cancel the bass of a distant source.
    /// </summary>
    /// <param name="sine">Of the angle between the ray and the ground.</param>
    /// <param name="distance">The reflected path's length in metres.</param>
    internal Complex Reflection(double frequency, double sine, double distance, double speedOfSound)
    {
        if (frequency == 0)
        {
            return 1;
        }

        // These formulas take time as exp(-iωt), and signal processing as exp(+iωt); hence the conjugate.
        Complex admittance = 1 / (1 + (new Complex(5.50, 8.43) * Math.Pow(frequency / FlowResistivity, -0.632)));
        Complex plane = (sine - admittance) / (sine + admittance);
        Complex w = Complex.Sqrt(new Complex(0, Math.PI * frequency * distance / speedOfSound)) * (sine + admittance);
        Complex groundWave = 1 + (new Complex(0, Math.Sqrt(Math.PI)) * w * Faddeeva.W(w));
        return Complex.Conjugate(plane + ((1 - plane) * groundWave));
    }
}
