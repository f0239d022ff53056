using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Scenes;

public static class ImpulseResponse
{
    /// <summary>
    /// The scene whose output is the response from a source to the listener, with both held as they are at one instant.
    /// It is at its physical level in floating point, without the source's gain, and starts at the moment of emission.
    /// </summary>
    public static Scene SceneFor(Scene scene, Source source, double time)
    {
        Scene frozen = scene with
        {
            Listener = scene.Listener with { Placement = scene.Listener.Placement.FrozenAt(time) },
            Sources = [source with { Sound = TestSignals.Impulse(scene.SampleRate, 1),
                Placement = source.Placement.FrozenAt(time), Gain = 0, Start = 0, Loop = false }],
            Output = scene.Output with { Encoding = SampleEncoding.Float32, NormalizePeak = null },
        };
        return frozen with { Duration = NaturalDuration.Of(frozen) };
    }
}
