using System.Runtime.InteropServices;
using System.Security.Cryptography;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Heads;

namespace RenderFarm.Formats.Tests;

public class KemarTests
{
    /// <summary>The hash is that of `Data.IR` in MIT_KEMAR_normal_pinna.sofa, as h5py reads it, in single precision.</summary>
    [Fact]
    public void The_built_in_head_has_the_samples_of_the_SOFA_edition()
    {
        float[] taps = [.. HrirSets.Kemar.Pairs.SelectMany(pair => pair.Left.Taps.Concat(pair.Right.Taps))];

        string hash = Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(taps.AsSpan())));

        Assert.Equal("24317aff59a1da0fcd728d5e2c22a528c2e683622a2ffd59267fccc10e9be474", hash);
    }

    [Theory]
    [InlineData(1, 6.428571428571429, -40)]
    [InlineData(57, 6, -30)]
    [InlineData(278, 90, 0)]
    [InlineData(708, -30, 80)]
    public void Its_directions_are_those_of_the_SOFA_edition(int index, double azimuth, double elevation)
    {
        HrirPair pair = HrirSets.Kemar.Pairs[index];

        Assert.Equal(azimuth, pair.Direction.Azimuth, 1e-9);
        Assert.Equal(elevation, pair.Direction.Elevation, 1e-9);
    }
}
