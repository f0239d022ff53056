using System.Numerics.Tensors;

namespace RenderFarm.Studio.Sound;

/// <summary>The normalised cross-correlation of two ears, from -1 to 1 ms.</summary>
/// <param name="Values">For each whole sample of lag. A positive lag is one by which the left ear is earlier.</param>
/// <param name="Iacc">The greatest magnitude, as in ISO 3382-1.</param>
/// <param name="ItdMicroseconds">The lag of the highest peak, between samples.</param>
internal sealed record Correlation(double[] Values, double Iacc, double ItdMicroseconds)
{
    /// <returns>Null if an ear is silent.</returns>
    public static Correlation? Of(float[] leftEar, float[] rightEar, int sampleRate)
    {
        double[] left = Array.ConvertAll(leftEar, sample => (double)sample);
        double[] right = Array.ConvertAll(rightEar, sample => (double)sample);
        double scale = Math.Sqrt(TensorPrimitives.SumOfSquares<double>(left) * TensorPrimitives.SumOfSquares<double>(right));
        if (!(scale > 0))
        {
            return null;
        }

        int reach = sampleRate / 1000;
        double At(int lag)
        {
            int length = left.Length - Math.Abs(lag);
            return TensorPrimitives.Dot<double>(left.AsSpan(Math.Max(-lag, 0), length), right.AsSpan(Math.Max(lag, 0), length)) / scale;
        }

        double[] values = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(At)];
        int peak = Array.IndexOf(values, values.Max());
        return new Correlation(values, values.Max(Math.Abs), 1e6 * (peak - reach + VertexOffset(values, peak)) / sampleRate);
    }

    /// <summary>How far the top of the parabola through a peak and its neighbours lies from the peak, in samples.</summary>
    private static double VertexOffset(double[] values, int peak)
    {
        if (peak == 0 || peak == values.Length - 1)
        {
            return 0;
        }

        double curvature = values[peak - 1] - (2 * values[peak]) + values[peak + 1];
        return curvature < 0 ? (values[peak - 1] - values[peak + 1]) / (2 * curvature) : 0;
    }
}
