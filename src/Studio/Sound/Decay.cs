using System.Numerics;
using MathNet.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Studio.Sound;

/// <param name="Decibels">Schroeder's backward integral, at every <see cref="Decay.StepSeconds"/> from the moment of emission.</param>
/// <param name="T30">Seconds to fall by 60 dB, from the decay between -5 and -35 dB. Null where there is no such decay.</param>
internal sealed record BandDecay(double Hertz, double[] Decibels, double? T30);

/// <summary>
/// The decay that `report` draws, from a source to an omnidirectional microphone with both held still. It leaves out the other measures
/// of a room, which take several times as long.
/// </summary>
internal sealed record Decay(double StepSeconds, BandDecay[] Bands)
{
    private const int MaxPoints = 400;
    private const int MinPointsFitted = 5;

    public static Decay At(Scene scene, SceneOutput output, Source source, double seconds, CancellationToken cancellation)
    {
        Scene heard = scene.HeardAt(new SceneOutput("", new OutputFormat(ChannelLayout.Omni)) { Listener = output.Listener });
        Listener still = heard.Listener with { Placement = heard.Listener.Placement.FrozenAt(seconds) };
        heard = heard with { Room = Traces.RoomForOneInstant(heard), Listener = still };
        Traces.Prepare(heard, cancellation);
        float[] response = Renderer.For(ImpulseResponse.SceneFor(heard, source, seconds)).RenderAll(cancellation)[0];

        int rate = scene.SampleRate;
        int stepMilliseconds = (int)(1000L * response.Length / rate / MaxPoints) + 1;
        var designer = new FilterDesigner(response.Length + (rate / 4), rate);
        Complex[] spectrum = designer.Response(response).ToArray();
        BandDecay Band(double hertz)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] decibels = BackwardIntegral(Octave(designer, spectrum, hertz)[..response.Length], rate);
            double[] drawn = [.. decibels.Where((_, ms) => ms % stepMilliseconds == 0).Select(level => Math.Round(level, 2))];
            return new BandDecay(hertz, drawn, scene.Room is null ? null : FitT30(decibels));
        }

        double[] centres = Samples.Energy(response) > 0 ? [125, 500, 2000, 8000] : [];
        return new Decay(stepMilliseconds / 1000.0, [.. centres.Where(hertz => hertz < 0.36 * rate).Select(Band)]);
    }

    /// <summary>Causal, with the magnitude of a sixth-order Butterworth filter.</summary>
    private static double[] Octave(FilterDesigner designer, Complex[] spectrum, double centre)
    {
        Complex[] filter = designer.MinimumPhase(
            designer.Frequencies.Select(hertz => 1 / Math.Sqrt(1 + Math.Pow(Math.Sqrt(2) * ((hertz / centre) - (centre / hertz)), 6))));
        return designer.Impulse([.. spectrum.Zip(filter, Complex.Multiply)]).ToArray();
    }

    /// <summary>The decibels of the energy that is left, for each millisecond.</summary>
    private static double[] BackwardIntegral(double[] samples, int rate)
    {
        var left = new double[samples.Length + 1];
        for (int n = samples.Length - 1; n >= 0; n--)
        {
            left[n] = left[n + 1] + (samples[n] * samples[n]);
        }

        int milliseconds = (int)(1000L * samples.Length / rate);
        return [.. Enumerable.Range(0, milliseconds).Select(ms => 10 * Math.Log10((left[(long)ms * rate / 1000] / left[0]) + 1e-30))];
    }

    private static double? FitT30(double[] decibels)
    {
        (int Index, double Item)[] fitted = [.. decibels.Index().Where(point => point.Item is <= -5 and >= -35)];
        double slope = fitted.Length < MinPointsFitted
            ? 0
            : Fit.Line([.. fitted.Select(point => point.Index / 1000.0)], [.. fitted.Select(point => point.Item)]).B;
        return slope < 0 ? -60 / slope : null;
    }
}
