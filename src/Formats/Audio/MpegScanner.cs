using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;

namespace RenderFarm.Formats.Audio;

/// <summary>The frames that one run of an encoder made. A file has several such parts if files were joined.</summary>
internal sealed class MpegPart(MpegFrame first, XingHeader? xing)
{
    public MpegFrame First => first;

    public XingHeader? Xing => xing;

    /// <summary>Where the frames lie; in several ranges if something else is between them.</summary>
    public List<(long Start, long End)> Ranges { get; } = [];

    /// <summary>Of sound, so without the Xing header's.</summary>
    public long Frames { get; private set; } = xing is null ? 0 : -1;

    public bool ChangesChannels { get; private set; }

    public double Seconds => SecondsOf(Frames);

    public double SecondsOf(long frames) => Math.Max((frames * first.Samples) - (xing?.TrimmedSamples ?? 0), 0.0) / first.SampleRate;

    public void Add(MpegFrame frame, long start, long end)
    {
        Frames++;
        ChangesChannels |= frame.Channels != first.Channels;
        if (Ranges is [.., var last] && last.End == start)
        {
            Ranges[^1] = (last.Start, end);
        }
        else
        {
            Ranges.Add((start, end));
        }
    }
}

/// <summary>Walks the frames of an MP3 file. Without a Xing header, counting them is the only way to know its length.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Disposing the buffer would close the file, which is the caller's.")]
internal sealed class MpegScanner(Stream file)
{
    /// <summary>Other data looks like one frame now and then, but not like this many in a row.</summary>
    private const int ConvincingFrames = 3;

    private const int MaxFreeFormatBytes = 2880;
    private const int MaxTagPaddingBytes = 1 << 16;

    private readonly BufferedStream _stream = new(file, 1 << 16);
    private readonly long _length = file.Length;
    private int _freeFormatBytes;

    /// <summary>Whether frames come first, or after tags and their padding.</summary>
    public bool StartsWithFrames()
    {
        long start = Id3Tags.Skip(_stream, 0);
        bool isPadded = start > 0 || _stream.BytesAt(0, 4) is [0, 0, 0, 0];
        return NextRun(start, isPadded ? start + MaxTagPaddingBytes : 1) is not null;
    }

    public List<MpegPart> Parts()
    {
        var parts = new List<MpegPart>();
        long position = 0;
        while (true)
        {
            long afterTags = Id3Tags.Skip(_stream, position);
            if (NextRun(afterTags, _length) is not { } start)
            {
                return parts;
            }

            position = AddRun(start, parts, isNewFile: afterTags > position);
        }
    }

    /// <returns>Where the run of frames ends.</returns>
    private long AddRun(long position, List<MpegPart> parts, bool isNewFile)
    {
        MpegFrame first = FrameAt(position);
        while (FrameAt(position) is var frame && frame.CanFollow(first) && EndOf(frame, position) is var end && end <= _length)
        {
            XingHeader? xing = XingAt(position + frame.XingOffset);
            if (isNewFile || xing is not null || parts is [] || !Continues(parts[^1], frame, end))
            {
                parts.Add(new MpegPart(frame, xing));
            }

            parts[^1].Add(frame, position, end);
            isNewFile = false;
            position = end;
        }

        return position;
    }

    /// <summary>A decoder stops at the stated length, so what lies beyond is another part, unless it is a frame or two.</summary>
    private bool Continues(MpegPart part, MpegFrame frame, long end) =>
        frame.CanFollow(part.First) && !(part.Frames > 0 && part.Frames == part.Xing?.Frames && FrameAt(end).IsValid);

    private long? NextRun(long position, long before)
    {
        for (; position < Math.Min(before, _length); position++)
        {
            if (StartsRun(position))
            {
                return position;
            }
        }

        return null;
    }

    private bool StartsRun(long position)
    {
        MpegFrame first = FrameAt(position);
        if (!first.IsValid || (first.IsFreeFormat && !MeasureFreeFormat(first, position)))
        {
            return false;
        }

        for (int count = 0; count < ConvincingFrames; count++)
        {
            MpegFrame frame = FrameAt(position);
            if (!frame.CanFollow(first))
            {
                return count > 0 && Id3Tags.Skip(_stream, position) == _length;
            }

            position = EndOf(frame, position);
        }

        return true;
    }

    private bool MeasureFreeFormat(MpegFrame first, long position)
    {
        int next = Enumerable.Range(first.XingOffset, MaxFreeFormatBytes)
            .FirstOrDefault(offset => FrameAt(position + offset).CanFollow(first));
        _freeFormatBytes = next - first.PaddingBytes;
        return next > 0;
    }

    private long EndOf(MpegFrame frame, long start) => start + (frame.IsFreeFormat ? _freeFormatBytes : frame.Bytes) + frame.PaddingBytes;

    private MpegFrame FrameAt(long position) => new(WordAt(position));

    private XingHeader? XingAt(long position) =>
        WordAt(position) >> 24 is 'X' or 'I' ? XingHeader.Parse(_stream.BytesAt(position, XingHeader.MaxBytes)) : null;

    private uint WordAt(long position)
    {
        if (position + sizeof(uint) > _length)
        {
            return 0;
        }

        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        _stream.Position = position;
        _stream.ReadExactly(bytes);
        return BinaryPrimitives.ReadUInt32BigEndian(bytes);
    }
}
