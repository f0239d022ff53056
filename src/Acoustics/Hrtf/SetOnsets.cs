using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// Finds the onsets of a whole set so that neighbours stay in step. A set that was band-limited with linear phase rings before each
/// pulse, and the usual low threshold then catches that ringing in some directions and not in others.
/// </summary>
internal static class SetOnsets
{
    private const double ThresholdAboveRinging = 0.5;

    /// <summary>The usual threshold follows the far ear's first wave best, so the other must be clearly better to be taken.</summary>
    private const double ClearGain = 0.05;

    /// <summary>Neighbours that correlate this well are in step, and nothing else is tried.</summary>
    private const double GoodCorrelation = 0.85;

    private const int ProbedDirections = 100;

    /// <param name="responses">For each direction in turn, one for each receiver.</param>
    /// <returns>In samples, for each response.</returns>
    public static double[] Find(Hrir[] responses, Vec3[] directions, double sampleRate)
    {
        var finder = new OnsetFinder(responses[0].Taps.Length, sampleRate);
        double[] usual = Array.ConvertAll(responses, response => finder.Find(response.Taps));
        List<(int, int)> neighbours = SomeNeighbours(directions, responses.Length / directions.Length);
        double correlation = MeanCorrelation(responses, usual, neighbours);
        if (correlation >= GoodCorrelation)
        {
            return usual;
        }

        double[] later = Array.ConvertAll(responses, response => finder.Find(response.Taps, ThresholdAboveRinging));
        return MeanCorrelation(responses, later, neighbours) > correlation + ClearGain ? later : usual;
    }

    /// <summary>Pairs of responses that one receiver has for a direction and for the nearest other one.</summary>
    private static List<(int, int)> SomeNeighbours(Vec3[] directions, int receivers)
    {
        var pairs = new List<(int, int)>();
        for (int from = 0; from < directions.Length; from += (directions.Length / ProbedDirections) + 1)
        {
            (int nearest, double cosine) = (from, -1);
            for (int other = 0; other < directions.Length; other++)
            {
                if (other != from && directions[other].Dot(directions[from]) is var closeness && closeness > cosine)
                {
                    (nearest, cosine) = (other, closeness);
                }
            }

            for (int receiver = 0; receiver < receivers; receiver++)
            {
                pairs.Add(((from * receivers) + receiver, (nearest * receivers) + receiver));
            }
        }

        return pairs;
    }

    /// <summary>With the onsets brought together, to the nearest sample.</summary>
    private static double MeanCorrelation(Hrir[] responses, double[] onsets, List<(int, int)> neighbours)
    {
        double sum = 0;
        foreach ((int first, int second) in neighbours)
        {
            (float[] one, float[] other) = (responses[first].Taps, responses[second].Taps);
            int lag = (int)Math.Round(onsets[second] - onsets[first]);
            double product = 0;
            for (int tap = Math.Max(-lag, 0); tap < one.Length - Math.Max(lag, 0); tap++)
            {
                product += (double)one[tap] * other[tap + lag];
            }

            sum += product == 0 ? 0 : product / Math.Sqrt(Samples.Energy(one) * Samples.Energy(other));
        }

        return sum / neighbours.Count;
    }
}
