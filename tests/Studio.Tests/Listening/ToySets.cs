using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Studio.Listening.Plans;

namespace RenderFarm.Studio.Tests.Listening;

/// <summary>Small sets whose cues follow from a formula, and a short sound, so that a plan takes milliseconds.</summary>
internal static class ToySets
{
    /// <summary>At the side, the nearer ear leads by 24 samples (500 µs) and is 12 dB louder.</summary>
    public static HrirSet Impulses(float gain = 1) => new(48000, [.. Sphere.Rings(30).Select(direction =>
    {
        Hrir Ear(double toward)
        {
            var taps = new float[128];
            taps[40 - (int)Math.Round(12 * toward)] = gain * (float)Math.Pow(10, 6 * toward / 20);
            return new Hrir(taps);
        }

        return new HrirPair(direction, Ear(direction.Y), Ear(-direction.Y));
    })]);

    public static TestInputs Inputs(int practiceTrials = 0, int seed = 1) => new(
        [new("first.sofa", Impulses()), new("second.sofa", Impulses(0.01f))], new("hiss", Measure.Noise(2400, 1)), seed, practiceTrials);

    public static TestPlan Localization(TestInputs inputs, params Direction[] directions) =>
        new LocalizationDesign(Side.Right, directions, TrialOrder.Fixed, Repeats: 1).Plan(inputs, _ => { }, Wait.Cancel);

    public static TestPlan Abx(TestInputs inputs, int trialsPerSet, params Direction[] directions) =>
        new AbxDesign(trialsPerSet, KeptCount: null, KeepsCipic91: false, directions).Plan(inputs, Assert.Fail, Wait.Cancel);
}
