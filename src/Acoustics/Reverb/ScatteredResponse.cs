using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>What every source's scattered response is made from.</summary>
/// <param name="Signals">How many independent noises the receiver mixes to its diffuse field.</param>
/// <param name="Amplitude">The tail's own gain.</param>
internal sealed record ScatterSettings(
    ReverberantField Field, Handover Handover, Trajectory Listener, int SampleRate, int Signals, double Amplitude);

/// <summary>
/// The response, besides the image sources, that the listener has to one source at one instant: noise that is shaped by the echogram,
/// and then the burst that goes to the delay network. Lags count from emission. Not thread-safe.
/// </summary>
internal sealed class ScatteredResponse<T>
    where T : unmanaged, ILanes<T>
{
    private const double EnvelopeStepSeconds = 0.002;

    /// <summary>How far apart a moving source's past positions are looked at.</summary>
    private const double EmissionStepSeconds = 0.25;

    private readonly ScatterSettings _settings;
    private readonly LateDecay _late;
    private readonly SendBurst<T> _burst;
    private readonly FieldScratch _scratch = new();

    /// <summary>For where the source was at each step further back. Sound that is heard late left early.</summary>
    private readonly List<Echogram> _echograms = [];

    private Vector256<float>[] _amplitudes = [];
    private int _steps;
    private int _echogramsUsed;
    private long _burstLag;
    private Vector256<float> _sendGains;

    public ScatteredResponse(ScatterSettings settings)
    {
        (_settings, _late) = (settings, settings.Field.Late);
        _burst = new SendBurst<T>(settings.Handover.BurstLength, settings.SampleRate);
        Step = 16 * Math.Clamp((int)Math.Round(EnvelopeStepSeconds * settings.SampleRate / 16), 1, BandNoise.MaxRun / 16);
    }

    /// <summary>No response outlasts its straight-line sound by more.</summary>
    public static double MaxSeconds => LagBins.Start(LateDecay.MaxHandoverBin) + 0.5;

    /// <summary>Samples between the envelope's points.</summary>
    public int Step { get; }

    /// <summary>The lag of the first tap, in samples.</summary>
    public long FirstLag { get; private set; }

    /// <summary>Taps in each signal; 0 if nothing is heard.</summary>
    public int Length => _steps * Step;

    /// <summary>Works out the envelope, and moves the noise to its place.</summary>
    public void MoveTo(Source source, double time, FineStructure noise)
    {
        double c = _settings.Field.Room.SpeedOfSound;
        MotionState listener = _settings.Listener.At(time);
        Trajectory trajectory = source.Placement.Trajectory;
        double straight = Arrival.Solve(Route.Direct, trajectory, trajectory.At(time).Position, listener, time, c).Delay;
        noise.MoveTo(trajectory.At(time - straight).Position, listener.Position);

        _echogramsUsed = 0;
        AddEchogram(source, time - straight, listener.Position);
        int handoverBin = HandoverBin(_echograms[0]);
        double handover = LagBins.Start(handoverBin);
        double end = handover + _settings.Handover.Seconds;
        while (!source.Placement.IsStill && (_echogramsUsed - 1) * EmissionStepSeconds < end)
        {
            AddEchogram(source, time - straight - (_echogramsUsed * EmissionStepSeconds), listener.Position);
        }

        (int index, float share) = EmissionAt(handover);
        Vector256<float> power = _late.PowerAtHandover(_echograms[index], handoverBin) * (1 - share);
        power += _late.PowerAtHandover(_echograms[Math.Min(index + 1, _echogramsUsed - 1)], handoverBin) * share;
        float amplitude = (float)(Decibels.ToAmplitude(source.Gain) * _settings.Amplitude);
        _sendGains = source.Part.HasTail() ? Vector256.Sqrt(power * _settings.Handover.SendEnergyPerPower) * amplitude : default;
        _burstLag = (long)((straight + handover) * _settings.SampleRate);
        double detour = source.Part.IsWindowed() ? Detour(trajectory.At(time - straight).Position, listener.Position) : 0;
        ShapeEnvelope(straight, handover, amplitude, source.Part, detour);
    }

    /// <summary>Writes one of the independent signals, or after those the send.</summary>
    public void Write(int signal, FineStructure noise, Span<float> taps)
    {
        taps[..Length].Clear();
        if (signal < _settings.Signals)
        {
            noise.Add<T>(signal, FirstLag, _amplitudes.AsSpan(0, _steps + 1), Step, taps);
        }
        else if (_sendGains != Vector256<float>.Zero)
        {
            // The send takes a number of its own, so that every receiver has the same tail.
            _burst.Make(noise, -1, _burstLag, _sendGains).CopyTo(taps[(int)(_burstLag - _burst.Lead - FirstLag)..]);
        }
    }

    /// <summary>From the next room but one, sound can still be swelling when the room's own handover comes.</summary>
    private int HandoverBin(Echogram echogram)
    {
        int peak = 0;
        for (int bin = 1; bin < echogram.Bins; bin++)
        {
            peak = echogram.PowerIn(bin)[Octaves.Middle] > echogram.PowerIn(peak)[Octaves.Middle] ? bin : peak;
        }

        return Math.Clamp(LagBins.Of(1.5 * LagBins.Centre(peak)), _late.HandoverBin, LateDecay.MaxHandoverBin);
    }

    private void AddEchogram(Source source, double emitted, Vec3 listener)
    {
        if (_echogramsUsed == _echograms.Count)
        {
            _echograms.Add(new Echogram());
        }

        Echogram echogram = _echograms[_echogramsUsed++];
        _settings.Field.Evaluate(source.Placement.Trajectory.At(emitted).Position, listener, echogram, _scratch);
        if (source.Directivity != Directivity.Omni)
        {
            echogram.Aim(source.Directivity, source.Placement.OrientationAt(emitted).Axes);
        }
    }

    /// <summary>The echogram for a lag, and the share of the one after it.</summary>
    private (int Index, float Share) EmissionAt(double lag)
    {
        double steps = Math.Clamp(lag / EmissionStepSeconds, 0, _echogramsUsed - 1);
        return ((int)steps, (float)(steps % 1));
    }

    /// <summary>The seconds by which the unreflected sound is later for going round something.</summary>
    private double Detour(Vec3 source, Vec3 listener)
    {
        TracedRoom room = _settings.Field.Room;
        Route route = room.Enclosure.Routes.Unreflected(source, listener) ?? Route.Direct;
        var standing = new MotionState(listener, Vec3.Zero);
        return Arrival.Solve(route, new FixedPosition(source), source, standing, 0, room.SpeedOfSound).Detour / room.SpeedOfSound;
    }

    private void ShapeEnvelope(double straight, double handover, float amplitude, SoundPart part, double detour)
    {
        int rate = _settings.SampleRate;
        FirstLag = (long)Math.Ceiling(straight * rate);
        long end = Math.Max((long)((straight + handover + _settings.Handover.Seconds) * rate), _burstLag - _burst.Lead + _burst.Length);
        if (part == SoundPart.Early)
        {
            end = Math.Min(end, FirstLag + (long)((detour + SoundParts.FadeEnd) * rate));
        }

        _steps = (int)((end - FirstLag) / Step) + 1;
        if (_amplitudes.Length <= _steps)
        {
            _amplitudes = new Vector256<float>[2 * (_steps + 1)];
        }

        bool isHeard = _sendGains != Vector256<float>.Zero;
        for (int point = 0; point <= _steps; point++)
        {
            double lag = (double)point * Step / rate;
            (int index, float share) = EmissionAt(lag);
            Vector256<float> power = _echograms[index].PowerAt(lag) * (1 - share);
            power += _echograms[Math.Min(index + 1, _echogramsUsed - 1)].PowerAt(lag) * share;
            power *= (float)((1 - _settings.Handover.NetworkShare(lag - handover)) / rate);
            _amplitudes[point] = Vector256.Sqrt(power) * (amplitude * (float)part.Share(lag - detour));
            isHeard |= power != Vector256<float>.Zero;
        }

        _steps = isHeard ? _steps : 0;
    }
}
