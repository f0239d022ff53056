using System.Runtime.InteropServices;

namespace RenderFarm.Cli.Tests;

internal static class WavFile
{
    /// <summary>The interleaved samples of a float WAV file.</summary>
    public static float[] Samples(byte[] file)
    {
        int chunk = file.AsSpan().IndexOf("data"u8);
        return MemoryMarshal.Cast<byte, float>(file.AsSpan(chunk + 8, BitConverter.ToInt32(file, chunk + 4))).ToArray();
    }

    public static float[] Samples(string path) => Samples(File.ReadAllBytes(path));
}
