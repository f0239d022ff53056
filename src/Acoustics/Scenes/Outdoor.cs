using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Scenes;

/// <param name="Ground">Null for none.</param>
/// <param name="Medium">Loss along every path on top of the air's, in decibels for each 100 m.</param>
public sealed record Outdoor(Ground? Ground, BandCurve Medium)
{
    public static IReadOnlyDictionary<string, BandCurve> Media { get; } = new OrderedDictionary<string, BandCurve>
    {
        ["clear"] = BandCurve.Flat(0),
        ["fog"] = From63Hertz(0.8, 1.0, 1.3, 1.6, 2.0, 2.5, 3.0, 4.0),
        ["meadow"] = From63Hertz(0.7, 1.0, 1.4, 2.0, 2.8, 4.0, 5.6, 8.0),
        ["forest"] = From63Hertz(5, 7, 10, 14, 20, 28, 40, 56),
    };

    private static BandCurve From63Hertz(params double[] values) => new(BandCurve.OctaveBands.Prepend(63).Zip(values));
}
