namespace RenderFarm.Acoustics.Measuring;

/// <summary>
/// The two filters of ITU-R BS.1770, for one channel: a shelf for the head, and a high-pass. The standard gives them for 48 kHz alone,
/// so they are made for each rate from the analogue filters that have those coefficients as their bilinear transforms.
/// </summary>
internal struct KWeighting(int sampleRate)
{
    private const double ShelfGain = 1.584864701130855;
    private const double ShelfMiddleGain = 1.258720930232562;

    /// <summary>The standard's high-pass is not normalised, and has this gain.</summary>
    private const double HighPassGain = 1.004994898714688;

    private Biquad _shelf = new(1681.974450955533 / sampleRate, 0.7071752369554196, 1, ShelfMiddleGain, ShelfGain);
    private Biquad _highPass = new(38.13547087602444 / sampleRate, 0.5003270373238773, 0, 0, HighPassGain);

    public double Next(double sample) => _highPass.Next(_shelf.Next(sample));

    /// <summary>A weighted sum of the low-pass, the band-pass and the high-pass that share two poles.</summary>
    private struct Biquad
    {
        /// <summary>Under this the memory is cleared, since subnormal numbers are slow.</summary>
        private const double Negligible = 1e-100;

        private readonly double _b0;
        private readonly double _b1;
        private readonly double _b2;
        private readonly double _a1;
        private readonly double _a2;
        private double _first;
        private double _second;

        /// <param name="frequency">As a share of the sample rate.</param>
        public Biquad(double frequency, double q, double low, double band, double high)
        {
            double k = double.TanPi(Math.Min(frequency, 0.45));
            double a0 = 1 + (k / q) + (k * k);
            _b0 = (high + (band * k / q) + (low * k * k)) / a0;
            _b1 = 2 * ((low * k * k) - high) / a0;
            _b2 = (high - (band * k / q) + (low * k * k)) / a0;
            _a1 = 2 * ((k * k) - 1) / a0;
            _a2 = (1 - (k / q) + (k * k)) / a0;
        }

        public double Next(double input)
        {
            double output = (_b0 * input) + _first;
            output = Math.Abs(output) < Negligible ? 0 : output;
            _first = (_b1 * input) - (_a1 * output) + _second;
            _second = (_b2 * input) - (_a2 * output);
            return output;
        }
    }
}
