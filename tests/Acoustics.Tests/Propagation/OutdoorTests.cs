using System.Numerics;
using CsCheck;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Tests.Propagation;

public class OutdoorTests
{
    [Fact]
    public void Close_to_rigid_ground_the_level_rises_by_6_dB() =>
        Assert.Equal(6.02, OverFreeField("ground: rigid", 50, 0.01, 1000), 0.01);

    /// <summary>Abramowitz and Stegun, table 7.9, and the closed forms on the two axes.</summary>
    [Theory]
    [InlineData(1, 1, 0.304744, 0.208219)]
    [InlineData(2, 0, 0.018316, 0.340026)]
    [InlineData(0, 3, 0.179001, 0)]
    [InlineData(0, 5, 0.110705, 0)]
    [InlineData(5, 0, 0, 0.115246)]
    [InlineData(0, -1, 5.008980, 0)]
    public void The_Faddeeva_function_has_its_tabulated_values(double x, double y, double re, double im) =>
        Measure.Under(2e-6, (Faddeeva.W(new Complex(x, y)) - new Complex(re, im)).Magnitude);

    /// <summary>
    /// The truth here is the exact field over an impedance plane as a line of images at complex depths, summed
    /// numerically. It shares neither the asymptotic formula nor the Faddeeva function with the engine.
    /// </summary>
    [Fact]
    public void Soft_ground_gives_the_field_over_an_impedance_plane() =>
        Gen.Select(Property.LogBetween(20, 800), Property.LogBetween(5, 2000), Property.LogBetween(0.5, 10)).Holds(50, place =>
    {
        (double resistivity, double range, double height) = place;
        foreach (double frequency in new[] { 80, 160, 315, 630, 1250, 4000 })
        {
            Complex admittance = 1 / (1 + (new Complex(5.50, 8.43) * Math.Pow(frequency / resistivity, -0.632)));
            double k = Math.Tau * frequency / Hear.C;
            Complex Wave(Complex r) => Complex.Exp(Complex.ImaginaryOne * k * r) / r;
            Complex Green(Complex depth) => Wave(Complex.Sqrt((range * range) + (depth * depth)));

            // The line is turned by 45° into the complex plane, where the integrand dies away quickly.
            Complex step = Complex.FromPolarCoordinates(Math.Sqrt(range / k) / 2000, -Math.PI / 4), line = 0;
            for (double i = 0.5; i < 40_000; i++)
            {
                line += Complex.Exp(-k * admittance * step * i) * Green((2 * height) + (Complex.ImaginaryOne * step * i)) * step;
            }

            double expected = 20 * Math.Log10((Green(0) + Green(2 * height) - (2 * k * admittance * line)).Magnitude * range);
            double heard = OverFreeField($"ground: {{flowResistivity: {resistivity}}}", range, height, frequency);

            // In a deep dip the two paths all but cancel, so the bound is on the pressure and not on its decibels.
            Assert.Equal(Math.Pow(10, expected / 20), Math.Pow(10, heard / 20), 0.02);
        }
    });

    [Theory]
    [InlineData("fog", 2000, 250, 1.3)]
    [InlineData("fog", 2000, 2000, 2.5)]
    [InlineData("meadow", 1000, 4000, 5.6)]
    [InlineData("forest", 300, 250, 10)]
    [InlineData("forest", 300, 1000, 20)]
    public void A_medium_takes_its_tabulated_loss(string medium, double range, double frequency, double per100Metres) =>
        Assert.Equal(-per100Metres * range / 100, OverFreeField($"ground: none, medium: {medium}", range, 2, frequency), 0.5);

    [Fact]
    public void An_aircraft_and_its_ground_image_each_have_their_own_Doppler_shift()
    {
        const double Speed = 230;
        float[] heard = Hear.Mono(Hear.Bare + """
            duration: 12
            outdoor: {ground: rigid}
            listener: {position: [0, 0, 10]}
            sources: [{signal: {type: sine, frequency: 900}, trajectory: {line: {from: [-2300, 0, 300], to: [9000, 0, 300], speed: 230}}}]
            """);
        double Path(double t, double gap)
        {
            double x = Speed * (t - 10), a = (Hear.C * Hear.C) - (Speed * Speed);
            double delay = (Math.Sqrt((x * Speed * x * Speed) + (a * ((x * x) + (gap * gap)))) - (x * Speed)) / a;
            return 0.5 * Math.Sin(Math.Tau * 900 * (t - delay)) / (Hear.C * delay);
        }

        IEnumerable<double> times = Enumerable.Range(8 * 48000, 3 * 48000).Select(n => n / 48000.0);
        Measure.Under(-75, Measure.ErrorDb(heard.Seconds(8, 11), times.Select(t => Path(t, 290) + Path(t, 310))));
    }

    private static double OverFreeField(string outdoor, double range, double height, double frequency) =>
        Measure.Db(range * range) + Measure.GainDb(
        Hear.Mono(Hear.Bare + $$"""
            outdoor: { {{outdoor}} }
            listener: {position: [0, 0, {{height}}]}
            sources: [{signal: impulse, start: 0.02, position: [{{range}}, 0, {{height}}]}]
            """),
        frequency);
}
