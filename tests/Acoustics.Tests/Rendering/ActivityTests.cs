using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Rendering;

public sealed class ActivityTests
{
    private const int Rate = 16000;

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.0002, 0)]
    [InlineData(0.0002, 60)]
    [InlineData(0.5, -70)]
    public void An_event_is_told_from_the_hiss_around_it_at_any_level_and_gain(double amplitude, int gain)
    {
        // A loud stretch, and one 20 dB softer, in hiss that is 45 dB down.
        double Envelope(double time) => time is > 0.52 and < 0.78 ? 1 : time is > 1.22 and < 1.38 ? 0.1 : 0.0056;
        var random = new Random(1);
        float Sample(int i) => (float)(amplitude * Envelope((double)i / Rate) * ((2 * random.NextDouble()) - 1));
        Scene scene = new MemoryFiles().With("a.wav", [.. Enumerable.Range(0, 2 * Rate).Select(Sample)], Rate)
            .Read($"sources: [{{audio: a.wav, gain: {gain}, position: [1, 0, 0]}}]");

        IEnumerable<Label> active = Labels.Of(scene, 10).Where(label => label.Active);

        Assert.Equal([5, 6, 7, 12, 13], active.Select(label => (int)Math.Round(10 * label.Time)));
    }
}
