using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>Three entries of a table, such as directions of a set, and the gain of each.</summary>
internal readonly record struct Blend(int A, int B, int C, float GainA, float GainB, float GainC)
{
    public static Blend Only(int index, float gain = 1) => new(index, index, index, gain, 0, 0);

    /// <summary>A point in a table of rows, each square of which is two triangles.</summary>
    public static Blend InGrid(double column, double row, int columns)
    {
        Debug.Assert(column >= 0 && column < columns - 1 && row >= 0, "The point and its neighbours lie in the table.");
        (float u, float v) = ((float)(column % 1), (float)(row % 1));
        int corner = ((int)row * columns) + (int)column, beside = corner + 1, below = corner + columns;
        return u + v < 1 ? new Blend(corner, beside, below, 1 - u - v, u, v) : new Blend(below + 1, beside, below, u + v - 1, 1 - v, 1 - u);
    }

    public Blend Times(float scale) => this with { GainA = GainA * scale, GainB = GainB * scale, GainC = GainC * scale };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double[] values) => (GainA * values[A]) + (GainB * values[B]) + (GainC * values[C]);
}
