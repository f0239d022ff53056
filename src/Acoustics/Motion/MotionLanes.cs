using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

/// <summary>A <see cref="MotionState"/> in each lane of a vector.</summary>
internal struct MotionLanes
{
    public Vec3Lanes Position;
    public Vec3Lanes Velocity;

    [MethodImpl(Jit.Inline)]
    public void Set(int lane, in MotionState state)
    {
        Position[lane] = state.Position;
        Velocity[lane] = state.Velocity;
    }
}
