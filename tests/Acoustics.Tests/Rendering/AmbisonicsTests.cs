using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Tests.Rendering;

public class AmbisonicsTests
{
    [Fact]
    public void A_source_is_encoded_by_the_AmbiX_formulas_in_the_listener_s_own_axes()
    {
        float[][] heard = Hear.All("""
            air: {absorption: false}
            output: {layout: ambisonics, order: 3}
            listener: {position: [0, 0, 0], orientation: {yaw: 90}}
            sources: [{signal: impulse, position: [-3, 2, 6]}]
            """);
        (double x, double y, double z) = (2 / 7.0, 3 / 7.0, 6 / 7.0);
        (double r3, double a, double b, double r15) = (Math.Sqrt(3), Math.Sqrt(5.0 / 8), Math.Sqrt(3.0 / 8), Math.Sqrt(15));
        double[] expected =
        [
            1, y, z, x, r3 * x * y, r3 * y * z, (1.5 * z * z) - 0.5, r3 * x * z, r3 / 2 * ((x * x) - (y * y)),
            a * y * ((3 * x * x) - (y * y)), r15 * x * y * z, b * y * ((5 * z * z) - 1), z * ((5 * z * z) - 3) / 2,
            b * x * ((5 * z * z) - 1), r15 / 2 * z * ((x * x) - (y * y)), a * x * ((x * x) - (3 * y * y)),
        ];

        Measure.Under(-80, Measure.ErrorDb(heard.Select(channel => 7 * channel.Sum()), expected));
    }

    [Fact]
    public void The_harmonics_up_to_order_five_are_orthogonal_with_SN3D_weights()
    {
        double[][] values = [.. Sphere.Lattice(20_000).Select(direction =>
        {
            var harmonics = new double[36];
            SphericalHarmonics.Evaluate(direction, harmonics);
            return harmonics;
        })];

        for (int i = 0; i < 36; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Assert.Equal(i == j ? 1.0 / ((2 * (int)Math.Sqrt(i)) + 1) : 0, values.Average(v => v[i] * v[j]), 1e-4);
            }
        }
    }

    [Theory]
    [InlineData("fdn", 0.5, 0.12)]
    [InlineData("schroeder", 1, 0.25)]
    public void The_tail_is_diffuse_and_W_has_the_omnidirectional_level(string type, double maxErrorDb, double maxCorrelation)
    {
        float[][] Tail(string output) => Array.ConvertAll(Hear.All($$"""
            duration: 0.8
            air: {absorption: false}
            output: { {{output}} }
            room: {shoebox: [9, 7, 4], reflectionOrder: 1, reverb: {rt60: 2, type: {{type}}} }
            sources: [{signal: impulse, position: [2, 2, 1]}]
            """), channel => channel.Seconds(0.2, 0.8));
        float[][] field = Tail("layout: ambisonics, order: 5");
        double[] energies = Array.ConvertAll(field, Measure.Energy);
        double omni = Measure.Energy(Tail("layout: omni")[0]);

        for (int i = 0; i < 36; i++)
        {
            Assert.Equal(-Measure.Db((2 * (int)Math.Sqrt(i)) + 1), Measure.Db(energies[i] / omni), maxErrorDb);
            for (int j = 0; j < i; j++)
            {
                Assert.Equal(0, field[i].Zip(field[j], (p, q) => (double)p * q)
                    .Sum() / Math.Sqrt(energies[i] * energies[j]), maxCorrelation);
            }
        }
    }
}
