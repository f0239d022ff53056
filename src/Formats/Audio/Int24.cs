using System.Runtime.InteropServices;

namespace RenderFarm.Formats.Audio;

/// <summary>A 24-bit sample as a WAV file holds it.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly struct Int24(int value)
{
    private readonly ushort _low = (ushort)value;
    private readonly sbyte _high = (sbyte)(value >> 16);

    public int Value => (_high << 16) | _low;
}
