using System.Globalization;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Recipes;

/// <summary>The random numbers of one clip, which follow from the recipe's seed and the clip's index alone.</summary>
internal sealed class Chance(long seed, int index)
{
    private RandomStream _random = new(IndexedRandom.Mix((ulong)seed + 1) + (ulong)index);

    /// <summary>If not, another try would give the same clip.</summary>
    public bool WasUsed { get; private set; }

    /// <summary>A value as a scene holds it, to a millionth of its scale so that people can read it.</summary>
    public static ScalarElement Written(int line, double value, double scale)
    {
        int decimals = scale > 0 ? Math.Clamp(6 - (int)Math.Floor(Math.Log10(scale)), 0, 15) : 15;
        return new ScalarElement(line, (Math.Round(value, decimals) + 0.0).ToString("R", CultureInfo.InvariantCulture)) { IsDrawn = true };
    }

    public double Uniform(double low, double high) => double.Lerp(low, high, Next());

    /// <summary>From 0 up to, but not including, a count.</summary>
    public long Below(long count) => (long)(count * Next());

    /// <summary>By Box and Muller's transform.</summary>
    public double Normal(double mean, double deviation) =>
        mean + (deviation * Math.Sqrt(-2 * Math.Log(1 - Next())) * double.CosPi(2 * Next()));

    private double Next()
    {
        WasUsed = true;
        return _random.Uniform();
    }
}
