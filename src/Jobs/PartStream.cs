using System.Runtime.InteropServices;

namespace RenderFarm.Jobs;

/// <summary>
/// The stored form of a part, version 1: the bytes "RFPT", then the version, the <see cref="PartKind"/> and the
/// segment's first block as 32-bit integers, then 32-bit floats block after block; all little-endian. Where a scene has
/// several buses, each that the part is about has all its blocks before the next.
/// </summary>
internal static class PartStream
{
    public const int HeaderBytes = 4 * sizeof(int);

    private const int Magic = 'R' | ('F' << 8) | ('P' << 16) | ('T' << 24);
    private const int Version = 1;

    public static void WriteHeaders(JobPlan plan, IReadOnlyList<PartId> parts, IReadOnlyList<Stream> streams)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(streams.Count, parts.Count);
        foreach ((PartId part, Stream stream) in parts.Zip(streams))
        {
            stream.Write(MemoryMarshal.AsBytes<int>(Header(plan, part)));
        }
    }

    /// <exception cref="InvalidDataException">A stream holds some other part.</exception>
    public static void ReadHeaders(JobPlan plan, IReadOnlyList<PartId> parts, IReadOnlyList<Stream> streams)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(streams.Count, parts.Count);
        Span<int> header = stackalloc int[4];
        foreach ((PartId part, Stream stream) in parts.Zip(streams))
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(header));
            if (!header.SequenceEqual(Header(plan, part)))
            {
                throw new InvalidDataException(
                    $"Expected version {Version} of the {part.Kind} part of {part.Task}, but was given something else.");
            }
        }
    }

    public static void WriteFloats(this Stream stream, ReadOnlySpan<float> floats) => stream.Write(MemoryMarshal.AsBytes(floats));

    public static void ReadFloats(this Stream stream, Span<float> floats) => stream.ReadExactly(MemoryMarshal.AsBytes(floats));

    private static int[] Header(JobPlan plan, PartId part) => [Magic, Version, (int)part.Kind, plan.BlocksOf(part.Task.Segment).First];
}
