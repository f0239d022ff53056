using System.Text;

namespace RenderFarm.Jobs.Datasets;

/// <summary>
/// The stored form of a range of clips, version 1: the bytes "RFCL" and the version, and then clip after clip. Numbers are 32-bit and
/// little-endian, and texts are as <see cref="BinaryWriter"/> writes them.
/// </summary>
internal static class ClipArchive
{
    private const int Magic = 'R' | ('F' << 8) | ('C' << 16) | ('L' << 24);
    private const int Version = 1;

    private enum Kind : byte
    {
        Rendered,
        Failed,
        RecipeWrong,
    }

    public static void Write(Stream stream, IEnumerable<Clip> clips)
    {
        var buffered = new BufferedStream(stream, 1 << 16);
        using var writer = new BinaryWriter(buffered, Encoding.UTF8, leaveOpen: true);
        writer.Write(Magic);
        writer.Write(Version);
        foreach (Clip clip in clips)
        {
            writer.Write(clip.Index);
            if (clip is FailedClip failed)
            {
                writer.Write((byte)(failed.IsRecipeWrong ? Kind.RecipeWrong : Kind.Failed));
                writer.Write(failed.Message);
            }
            else
            {
                Write(writer, (RenderedClip)clip);
            }
        }
    }

    /// <param name="stream">Seekable, and read from its start.</param>
    /// <exception cref="InvalidDataException">It holds something else.</exception>
    public static IEnumerable<Clip> Read(Stream stream)
    {
        stream.Position = 0;
        long length = stream.Length;
        var buffered = new BufferedStream(stream, 1 << 16);
        using var reader = new BinaryReader(buffered, Encoding.UTF8, leaveOpen: true);
        if (reader.ReadInt32() != Magic || reader.ReadInt32() != Version)
        {
            throw new InvalidDataException($"Expected version {Version} of a range of clips; upgrade RenderFarm.");
        }

        while (buffered.Position < length)
        {
            int index = reader.ReadInt32();
            var kind = (Kind)reader.ReadByte();
            yield return kind == Kind.Rendered ? Read(reader, index) : new FailedClip(index, reader.ReadString(), kind == Kind.RecipeWrong);
        }
    }

    private static void Write(BinaryWriter writer, RenderedClip clip)
    {
        writer.Write((byte)Kind.Rendered);
        writer.Write(clip.Audio.Count);
        foreach ((string stem, string extension, ReadOnlyMemory<byte> content) in clip.Audio)
        {
            writer.Write(stem);
            writer.Write(extension);
            writer.Write(content.Length);
            writer.Write(content.Span);
        }

        writer.Write(clip.Scene);
        writer.Write(clip.Labels is not null);
        writer.Write(clip.Labels ?? "");
        writer.Write(clip.Facts);
        writer.Write(clip.Warnings.Count);
        foreach (string warning in clip.Warnings)
        {
            writer.Write(warning);
        }
    }

    private static RenderedClip Read(BinaryReader reader, int index)
    {
        ClipAudio[] audio = [.. Enumerable.Range(0, reader.ReadInt32())
            .Select(_ => new ClipAudio(reader.ReadString(), reader.ReadString(), reader.ReadBytes(reader.ReadInt32())))];
        string scene = reader.ReadString();
        (bool hasLabels, string labels) = (reader.ReadBoolean(), reader.ReadString());
        string facts = reader.ReadString();
        string[] warnings = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString())];
        return new RenderedClip(index, audio, scene, hasLabels ? labels : null, facts, warnings);
    }
}
