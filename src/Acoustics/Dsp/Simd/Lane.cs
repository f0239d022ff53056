using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Dsp.Simd;

internal static class Lane
{
    /// <summary>One lane of a vector that lies in memory. The vector's own indexer would load and store the whole of it.</summary>
    [MethodImpl(Jit.Inline)]
    public static ref double Of(ref Vector<double> vector, int lane)
    {
        Debug.Assert(lane >= 0 && lane < Vector<double>.Count, "The vector has this lane.");
        return ref Unsafe.Add(ref Unsafe.As<Vector<double>, double>(ref vector), lane);
    }
}
