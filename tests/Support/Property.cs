using CsCheck;

namespace RenderFarm.Tests.Support;

internal static class Property
{
    private const int ShrinkSeconds = 5;

    /// <summary>
    /// Tries the same cases on every run, and shrinks the first that fails. CsCheck's own seed fixes only its first case, so
    /// it is handed the failure and left to search from there.
    /// </summary>
    public static void Holds<T>(this Gen<T> gen, int cases, Action<T> assert)
    {
        var random = new PCG(1, 1);
        for (int i = 0; i < cases; i++)
        {
            string seed = random.ToString();
            T value = gen.Generate(random, null, out _);
            if (Record.Exception(() => assert(value)) is { } failure)
            {
                gen.Sample(assert, seed: seed, time: ShrinkSeconds, threads: 1);
                Assert.Fail($"Case {i} failed once and then passed: {failure}");
            }
        }
    }

    /// <summary>Spread evenly over a range, where CsCheck's own favour round numbers; it shrinks toward the low end.</summary>
    public static Gen<double> Between(double low, double high) =>
        Gen.Int[0, 1_000_000].Select(step => double.Lerp(low, high, step / 1e6));

    /// <summary>As <see cref="Between"/>, on a logarithmic axis.</summary>
    public static Gen<double> LogBetween(double low, double high) => Between(Math.Log(low), Math.Log(high)).Select(x => Math.Exp(x));
}
