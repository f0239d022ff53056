namespace RenderFarm.Acoustics.Reverb;

internal static class Primes
{
    /// <summary>For each of some rising lengths the next prime, and no prime twice. Echoes of such delays seldom coincide.</summary>
    public static int[] Near(IEnumerable<double> lengths)
    {
        var primes = new List<int>();
        foreach (double length in lengths)
        {
            int candidate = Math.Max((int)length, primes is [.., var last] ? last + 1 : 2);
            while (Enumerable.Range(2, (int)Math.Sqrt(candidate) - 1).Any(divisor => candidate % divisor == 0))
            {
                candidate++;
            }

            primes.Add(candidate);
        }

        return [.. primes];
    }
}
