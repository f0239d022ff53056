using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Measuring;

public static class Spectrogram
{
    /// <summary>
    /// Decibels against full scale, in columns evenly spread over the sound, each a mean of Hann-windowed frames of 43 ms or
    /// so.
    /// </summary>
    public static double[][] Of(float[] samples, int sampleRate, int columns, IReadOnlyList<double> frequencies)
    {
        var designer = new FilterDesigner(sampleRate / 32, sampleRate);
        int size = designer.Size, framesPerColumn = Math.Max(2 * samples.Length / columns / size, 1);
        float[] window = [.. Enumerable.Range(0, size).Select(n => (float)(4.0 / size * Math.Pow(double.SinPi((double)n / size), 2)))];
        int Bin(int row) =>
            Math.Min((int)Math.Round(frequencies[Math.Min(row, frequencies.Count - 1)] / designer.Frequencies[1]), size / 2);

        return [.. Enumerable.Range(0, columns).Select(column =>
        {
            var powers = new double[frequencies.Count];
            for (int frame = 0; frame < framesPerColumn; frame++)
            {
                int start = (int)((column + ((frame + 0.5) / framesPerColumn)) * samples.Length / columns) - (size / 2);
                double[] gains = designer.Gains([.. window.Select((weight, n) => weight * samples.ElementAtOrDefault(start + n))]);
                for (int row = 0; row < powers.Length; row++)
                {
                    powers[row] += gains[Bin(row)..(Bin(row + 1) + 1)].Average(gain => gain * gain) / framesPerColumn;
                }
            }

            return Array.ConvertAll(powers, power => 10 * Math.Log10(power + 1e-30));
        })];
    }
}
