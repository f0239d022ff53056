namespace RenderFarm.Formats.Sofa;

/// <summary>A numeric variable, flattened with its last dimension running fastest.</summary>
internal sealed record SofaArray(double[] Values, int[] Shape)
{
    /// <summary>The largest magnitude, or NaN.</summary>
    public double Peak { get; } = PeakOf(Values);

    public float[] Floats(int first, int count)
    {
        var floats = new float[count];
        for (int i = 0; i < floats.Length; i++)
        {
            floats[i] = (float)Values[first + i];
        }

        return floats;
    }

    /// <summary>A plain loop is precompiled. Compiling a library's generic one takes longer than running this.</summary>
    private static double PeakOf(double[] values)
    {
        double peak = 0;
        foreach (double value in values)
        {
            if (Math.Abs(value) > peak || double.IsNaN(value))
            {
                peak = Math.Abs(value);
            }
        }

        return peak;
    }
}
