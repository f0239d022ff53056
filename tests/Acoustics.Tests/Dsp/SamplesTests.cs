using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Tests.Dsp;

public class SamplesTests
{
    /// <summary>37 samples fill some vectors and leave some over at every width.</summary>
    [Theory]
    [InlineData(-3f, 3f)]
    [InlineData(1e-42f, 1e-42f)]
    [InlineData(float.NegativeInfinity, float.PositiveInfinity)]
    [InlineData(float.NaN, float.NaN)]
    public void The_peak_is_found_at_every_place(float value, float peak) => Assert.All(Enumerable.Range(0, 37), place =>
    {
        float[] samples = [.. Enumerable.Range(0, 37).Select(i => i == place ? value : -0f)];

        Assert.Equal(peak, Samples.Peak(samples));
        Assert.False(Samples.AreSilent(samples));
    });
}
