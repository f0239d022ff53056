using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Scenes;

public static class ImpulseResponse
{
    /// <summary>
    /// The scene whose output is the response from a source to the listener, with both held as they are at one instant.
    /// It is at its physical level in floating point, without the source's gain, and starts at the moment of emission.
    /// </summary>
    /// <remarks>Of several outputs, the first is taken; <see cref="Scene.HeardAt"/> chooses another.</remarks>
    /// <exception cref="ArgumentException">The source is diffuse.</exception>
    public static Scene SceneFor(Scene scene, Source source, double time)
    {
        if (source.IsDiffuse)
        {
            throw new ArgumentException("A diffuse source has no impulse response.", nameof(source));
        }

        Source impulse = source with
        {
            Sound = TestSignals.Impulse(scene.SampleRate, 1),
            Placement = source.Placement.FrozenAt(time),
            Gain = 0,
            Level = null,
            Start = 0,
            Loop = false,
        };
        Scene heard = (scene with { Sources = [impulse] }).HeardAt(scene.AllOutputs[0] with { Sources = null });
        Scene frozen = heard with
        {
            Listener = heard.Listener with { Placement = heard.Listener.Placement.FrozenAt(time) },
            Output = heard.Output with
            {
                Encoding = SampleEncoding.Float32,
                NormalizePeak = null,
                NormalizeLoudness = null,
                FileFormat = FileFormat.Wav,
            },
        };
        return frozen with { Duration = NaturalDuration.Of(frozen) };
    }
}
