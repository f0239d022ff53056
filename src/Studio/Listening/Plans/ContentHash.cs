using System.Runtime.InteropServices;
using System.Security.Cryptography;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Studio.Listening.Plans;

/// <summary>Eight hexadecimal digits that change when an input does.</summary>
internal static class ContentHash
{
    public static string Of(float[] samples) => Of([samples]);

    public static string Of(Headphones headphones) => Of(headphones.Correction().Select(
        ear => Enumerable.Range(0, 120).Select(step => (float)ear.At(20 * double.Exp2(step / 12.0))).ToArray()));

    public static string Of(HrirSet set) => Of(set.Pairs.SelectMany<HrirPair, float[]>(pair =>
    [
        [(float)set.SampleRate, (float)pair.Left.Delay, (float)pair.Right.Delay],
        [(float)pair.Direction.X, (float)pair.Direction.Y, (float)pair.Direction.Z],
        pair.Left.Taps,
        pair.Right.Taps,
    ]));

    private static string Of(IEnumerable<float[]> parts)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (float[] part in parts)
        {
            hash.AppendData(MemoryMarshal.AsBytes(part.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 4);
    }
}
