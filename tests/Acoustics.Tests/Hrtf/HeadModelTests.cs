using System.Numerics;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Heads;

namespace RenderFarm.Acoustics.Tests.Hrtf;

public class HeadModelTests
{
    [Theory]
    [InlineData("interpolation: nearest")]
    [InlineData("interpolation: capr")]
    [InlineData("interpolation: magnitude")]
    [InlineData("set: structural")]
    public void Every_kind_of_head_moves_without_clicks(string hrtf)
    {
        float[][] ears = Hear.All($$"""
            duration: 1.5
            listener: {position: [0, 0, 0], hrtf: { {{hrtf}} } }
            sources: [{signal: sine, trajectory: {spiral: {center: [0, 0, -1], radius: 0.3, endRadius: 2, climb: 2, turns: 1, speed: 5} } }]
            """);

        Assert.All(ears, ear => Measure.Under(-60, Measure.SplatterDb(ear.Seconds(0.1, 1.5), 400, 1600)));
    }

    [Fact]
    public void Nearest_is_the_closest_measurement_even_far_outside_the_measured_range()
    {
        AlignedHrirs set = HrirSets.Kemar.Prepare(new(48000, Equalize: true, HrirInterpolation.Nearest));

        Assert.All(Sphere.Lattice(3000), direction => Assert.Equal(
            HrirSets.Kemar.Pairs.Max(pair => pair.Direction.Dot(direction)),
            set.Pairs[set.Locate(direction).A].Direction.Dot(direction), 1e-5));
    }

    [Fact]
    public void The_common_pole_fit_recovers_known_poles()
    {
        Complex pole = Complex.FromPolarCoordinates(0.9, 0.7);
        float[] Response(int seed)
        {
            float[] taps = [.. Measure.Noise(4, seed), .. new float[196]];
            for (int n = 1; n < taps.Length; n++)
            {
                taps[n] += (float)((2 * pole.Real * taps[n - 1]) - (0.81 * taps.ElementAtOrDefault(n - 2)));
            }

            return taps;
        }

        var model = new CapzModel([Response(1), Response(2)], poles: 2, zeros: 3);

        Measure.Under(1e-5, (model.Poles.MaxBy(root => root.Imaginary) - pole).Magnitude);
        Measure.Under(-90, model.ErrorDecibels([Response(3)]));
    }

    [Theory]
    [InlineData(40, true)]
    [InlineData(20, false)]
    public void On_KEMAR_the_published_orders_reach_the_published_error(int zeros, bool keepDelay)
    {
        var fit = CapzFit.Of(HrirSets.Kemar, 20, zeros, keepDelay, poleDirections: 12);

        Assert.InRange(fit.ErrorDecibels, -15, -10);
        Assert.Equal(20, fit.Poles.Count(pole => pole.Magnitude < 1));
    }

    [Fact]
    public void Blending_the_model_s_responses_is_interpolating_its_residues()
    {
        float[][] measured = [.. HrirSets.Kemar.Pairs.Skip(300).Take(3).Select(pair => pair.Left.Taps[44..172])];
        var model = new CapzModel(measured, poles: 8, zeros: 7);
        double[] gains = [0.5, 0.3, 0.2];
        Complex Residue(float[] response, Complex pole) =>
            response[0] * model.ZerosOf(response).Aggregate(Complex.One, (product, zero) => product * (1 - (zero / pole)))
            / model.Poles.Where(other => other != pole).Aggregate(Complex.One, (product, other) => product * (1 - (other / pole)));
        Complex[] residues =
            [.. model.Poles.Select(pole => measured.Zip(gains, (response, gain) => gain * Residue(response, pole)).Aggregate(Complex.Add))];
        float[][] modelled = Array.ConvertAll(measured, model.Approximate);

        Measure.Under(-80, Measure.ErrorDb(
            Enumerable.Range(0, 128).Select(n => (float)modelled.Zip(gains, (response, gain) => gain * response[n]).Sum()),
            Enumerable.Range(0, 128)
                .Select(n => model.Poles.Zip(residues, (pole, residue) => (residue * Complex.Pow(pole, n)).Real).Sum())));
    }

    [Theory]
    [InlineData(8000)]
    [InlineData(16000)]
    [InlineData(22050)]
    public void A_set_at_a_low_rate_is_compared_in_the_bands_that_it_holds(int rate)
    {
        HrirSet thin = HrirThinning.Spread(HrirSets.Kemar, 60);
        AlignedHrirs resampled = thin.Prepare(new HrirPreparation(rate, Equalize: false));
        var same = new HrirSet(rate, [.. thin.Pairs.Select(pair => resampled.At(pair.Direction))]);

        HrirComparison errors = HrirComparison.Of(thin, same, HrirInterpolation.Vbap, align: true);

        Measure.Under(0.8, errors.SpectralDecibels);
        Measure.Under(0.3, errors.IldDecibels);
    }

    [Fact]
    public void On_a_thinned_set_alignment_and_interpolation_each_lower_the_error()
    {
        HrirSet thin = HrirThinning.Spread(HrirSets.Kemar, 60), truth = HrirComparison.LeftOut(HrirSets.Kemar, thin);
        HrirComparison Errors(HrirInterpolation method, bool align = true) => HrirComparison.Of(truth, thin, method, align);
        HrirComparison vbap = Errors(HrirInterpolation.Vbap);

        Assert.Equal((60, 650), (thin.Pairs.Count, truth.Pairs.Count));
        Measure.Over(1.5 * vbap.SpectralDecibels, Errors(HrirInterpolation.Vbap, align: false).SpectralDecibels);
        Measure.Over(3 * vbap.ItdMicroseconds, Errors(HrirInterpolation.Nearest).ItdMicroseconds);
        Measure.Under(vbap.SpectralDecibels, Errors(HrirInterpolation.Magnitude).SpectralDecibels);
    }

    [Theory]
    [InlineData(48000, 60, 0)]
    [InlineData(44100, -150, 30)]
    [InlineData(96000, 0, -45)]
    public void The_structural_model_is_Brown_and_Duda_s_formulas(int rate, double azimuth, double elevation)
    {
        const double Radius = 0.08;
        Vec3 direction = Vec3.Toward(azimuth, elevation);
        float[][] ears = Response(direction * 5, $"set: structural, headRadius: {Radius}", $"sampleRate: {rate}");
        Complex Formula(double f, double sine)
        {
            double[] gains = [0.5, -1, 0.5, -0.25, 0.25], a = [1, 5, 5, 5, 5], b = [2, 4, 7, 11, 13], d = [1, 0.5, 0.5, 0.5, 0.5];
            Complex s = new(0, 2 * rate * Math.Tan(Math.PI * f / rate)), beta = 2 * Hear.C / Radius;
            Complex pinna = 1 + gains.Select((gain, k) => Complex.FromPolarCoordinates(
                gain, -Math.Tau * f / 44100 * ((a[k] * double.CosPi(azimuth / 360) * double.SinPi(d[k] * (90 - elevation) / 180)) + b[k])))
                    .Aggregate(Complex.Add);
            double delay = Radius / Hear.C * (sine > 0 ? -sine : Math.Asin(-sine));
            return pinna * ((Math.Max(1 + sine, 0.1) * s) + beta) / (s + beta) * Complex.FromPolarCoordinates(1, -Math.Tau * f * delay);
        }

        // The set is scaled by one gain, and shifted by one delay.
        double[] frequencies = [300, 1000, 2500, 6000, 11000];
        Complex[][] ratios = [.. frequencies.Select(f => new[]
        {
            Measure.Response(ears[0], f, rate) / Formula(f, direction.Y), Measure.Response(ears[1], f, rate) / Formula(f, -direction.Y),
        })];
        Assert.All(ratios, pair => Assert.Equal(1, pair[0].Magnitude / ratios[0][0].Magnitude, 0.04));
        Assert.All(ratios, pair => Measure.Under(0.06, ((pair[1] / pair[0]) - 1).Magnitude));
    }

    [Fact]
    public void The_room_echo_is_the_plain_sound_15_ms_late_and_15_dB_down()
    {
        float[][] with = Response(new(0, 3.432, 0), "set: structural, roomEcho: true"),
            without = Response(new(0, 3.432, 0), "set: structural");

        foreach (float[] echo in with.Zip(without, (a, b) => a.Zip(b, (x, y) => x - y).ToArray()))
        {
            Assert.Equal(35 * 48, Array.IndexOf(echo, echo.Max()));
            Assert.Equal(-15, Measure.GainDb(echo, 3000) + Measure.Db(3.432 * 3.432), 0.01);
        }
    }

    /// <summary>At low frequencies the series has a closed form (Rabinowitz and others); a plane wave doubles in the treble.</summary>
    [Fact]
    public void The_sphere_has_its_known_limits()
    {
        foreach ((double rho, double cosine) in new (double, double)[] { (1.25, 1), (2, 0.3), (4, -1) })
        {
            double distance = Math.Sqrt((rho * rho) - (2 * rho * cosine) + 1);
            double logarithm = cosine == 1 ? Math.Log(rho / (rho - 1)) : Math.Log((distance + 1 - (rho * cosine)) / (rho * (1 - cosine)));
            Assert.Equal((2 * rho / distance) - (rho * logarithm), RigidSphere.Gain(rho, cosine, 1e-4), 1e-4);
        }

        Assert.Equal(2, RigidSphere.Gain(1000, 1, 30), 0.01);
    }

    [Fact]
    public void Close_by_the_bass_level_difference_grows_as_on_a_sphere()
    {
        static double Ild(double metres, string keys = "") =>
            Response(new(0, metres, 0), keys).Select(ear => Measure.GainDb(ear, 150)).Aggregate((left, right) => left - right);
        static double OnSphere(double metres) =>
            20 * Math.Log10(RigidSphere.Gain(metres / 0.0875, 1, 0.24) / RigidSphere.Gain(metres / 0.0875, -1, 0.24));

        Assert.All(new[] { 0.15, 0.3, 0.7, 1.39 }, metres => Assert.Equal(OnSphere(metres) - OnSphere(1.4), Ild(metres) - Ild(3), 0.3));
        Assert.Equal(Ild(3), Ild(0.15, "nearField: false"), 0.01);
    }

    [Fact]
    public void A_source_passes_through_the_head_smoothly()
    {
        float[][] ears = Hear.All("""
            duration: 3
            listener: {position: [0, 0, 0]}
            sources: [{signal: {type: sine, frequency: 500}, trajectory: {line: {from: [0, 0.75, 0], to: [0, -0.75, 0], speed: 0.5}}}]
            """);
        double[] levels = [.. ears[0].Seconds(0.1, 3).Chunk(480).Select(frame => Measure.Db(Measure.Energy(frame)))];

        Measure.Under(2.5, levels.Zip(levels[1..], (a, b) => Math.Abs(a - b)).Max());
        Measure.Under(-55, Measure.SplatterDb(ears[0].Seconds(0.1, 3), 200, 800));
    }

    [Fact]
    public void Headphones_lose_a_hump_in_each_ear_but_a_notch_is_not_filled_nor_the_bass_lifted_without_limit()
    {
        static double Bell(double f, double centre, double sharpness) => Math.Exp(-sharpness * Math.Pow(Math.Log2(f / centre), 2));
        static double Left(double f) => (7 * Bell(f, 3000, 2)) - (30 * Bell(f, 9000, 600)) - (f < 100 ? 25 : 0);
        string table = "Frequency (Hz),Right,Left\n" + string.Concat(
            Enumerable.Range(0, 1000).Select(i => 20 * Math.Pow(2, i / 100.0))
                .Select(f => $"{f},{90 + (5 * Bell(f, 300, 2))},{90 + Left(f)}\n"));
        float[][] Heard(string keys) => Hear.All(
            $"listener: {{{keys}}}\nsources: [{{signal: impulse, position: [3, 0, 1.6]}}]", new MemoryFiles().With("hp.csv", table));
        (float[][] with, float[][] without) = (Heard("headphones: hp.csv"), Heard(""));
        double Change(int ear, double f) => Measure.GainDb(with[ear], f) - Measure.GainDb(without[ear], f);
        double gain = Change(1, 3000);

        Assert.Equal([-7, 0, -5], [Change(0, 3000) - gain, Change(0, 300) - gain, Change(1, 300) - gain], (a, b) => Math.Abs(a - b) < 0.3);
        Assert.InRange(Change(0, 9000), 0, 3.5);
        Assert.Equal(12, Change(0, 45), 0.7);
    }

    private static float[][] Response(Vec3 position, string hrtf, string keys = "") => Hear.All($$"""
        {{keys}}
        air: {absorption: false}
        listener: {position: [0, 0, 0], hrtf: { {{hrtf}} } }
        sources: [{signal: impulse, start: 0.01, position: [{{position.X}}, {{position.Y}}, {{position.Z}}]}]
        """);
}
