using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Signals;

/// <summary>Tells a sound's events from its pauses, by its own level, so that neither its gain nor a faint hiss matters.</summary>
internal sealed class Activity
{
    private const double WindowSeconds = 0.01;

    /// <summary>30 dB: the softest syllables of speech are within this of its level, and the hiss of a fair recording is not.</summary>
    private const double ActiveShare = 1e-3;

    /// <summary>A sound of over ten minutes is judged by this many windows, spread evenly over it.</summary>
    private const int MaxWindows = 60_000;

    private readonly float[] _window;
    private readonly double _threshold;

    /// <param name="seconds">How much of an endless sound is heard.</param>
    public Activity(Signal sound, double seconds)
    {
        _window = new float[Math.Max((int)(WindowSeconds * sound.SampleRate), 1)];
        long length = sound.Length == Signal.Endless ? (long)(seconds * sound.SampleRate) : sound.Length;
        long stride = Math.Max(length / MaxWindows, _window.Length);
        var samples = new RunReader(sound);

        // Each window counts by its energy, so pauses do not lower the level.
        (double energies, double squares) = (0, 0);
        for (long start = 0; start < length; start += stride)
        {
            double energy = Samples.Energy(samples.Read(start, _window.Length));
            energies += energy;
            squares += energy * energy;
        }

        _threshold = energies > 0 ? ActiveShare * squares / energies : 0;
    }

    /// <summary>Whether a stretch holds any of an event.</summary>
    /// <param name="played">The sound, with any repeats.</param>
    public bool IsActive(Signal played, long first, long end)
    {
        for (long start = first; start < end; start += _window.Length)
        {
            Span<float> samples = _window.AsSpan(0, (int)Math.Min(_window.Length, end - start));
            played.Read(start, samples);
            if (Samples.Energy(samples) > _threshold)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Reads ahead, since a short read of a file or of pink noise costs as much as a long one.</summary>
    private sealed class RunReader(Signal sound)
    {
        private readonly float[] _run = new float[1 << 14];
        private long _first = long.MinValue;

        public ReadOnlySpan<float> Read(long start, int count)
        {
            if (start < _first || start + count > _first + _run.Length)
            {
                _first = start;
                sound.Read(start, _run);
            }

            return _run.AsSpan((int)(start - _first), Math.Min(count, _run.Length));
        }
    }
}
