using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>A quantity given at some frequencies: straight lines between them on a logarithmic axis, and level beyond.</summary>
public sealed class BandCurve : IEquatable<BandCurve>
{
    private readonly double[] _log2Frequencies;
    private readonly double[] _values;

    /// <param name="points">In any order, each frequency once.</param>
    public BandCurve(IEnumerable<(double Frequency, double Value)> points)
    {
        (double Frequency, double Value)[] given = [.. points];
        ArgumentOutOfRangeException.ThrowIfZero(given.Length);
        _log2Frequencies = Array.ConvertAll(given, point => Math.Log2(point.Frequency));
        _values = Array.ConvertAll(given, point => point.Value);
        Array.Sort(_log2Frequencies, _values);
    }

    /// <summary>The centres of the eight octave bands, in hertz.</summary>
    public static IReadOnlyList<double> OctaveBands { get; } = [125, 250, 500, 1000, 2000, 4000, 8000, 16000];

    public double Min => _values.Min();

    public double Max => _values.Max();

    /// <summary>Why the curve has no value at some frequency, or null.</summary>
    internal string? Defect => _log2Frequencies.Any(double.IsNaN) || (_values.Length > 1 && !_log2Frequencies.All(double.IsFinite))
        ? "a frequency is not over 0; give each in hertz."
        : null;

    public static BandCurve Flat(double value) => new([(1000, value)]);

    /// <summary>Values from 125 Hz upward; the last holds for any bands left.</summary>
    public static BandCurve FromOctaves(params IEnumerable<double> values) => new(OctaveBands.Zip(values));

    public static BandCurve Sample(IEnumerable<double> frequencies, Func<double, double> valueAt) =>
        new(frequencies.Select(frequency => (frequency, valueAt(frequency))));

    public double At(double frequency)
    {
        double x = Math.Log2(frequency);
        if (x <= _log2Frequencies[0] || x >= _log2Frequencies[^1])
        {
            return x <= _log2Frequencies[0] ? _values[0] : _values[^1];
        }

        int i = Knots.IntervalOf(_log2Frequencies, x);
        return _values[i] + ((_values[i + 1] - _values[i]) * (x - _log2Frequencies[i]) / (_log2Frequencies[i + 1] - _log2Frequencies[i]));
    }

    public bool Equals(BandCurve? other) =>
        other is not null && _values.SequenceEqual(other._values) && _log2Frequencies.SequenceEqual(other._log2Frequencies);

    public override bool Equals(object? obj) => Equals(obj as BandCurve);

    public override int GetHashCode() => _values.Aggregate(0, HashCode.Combine);
}
