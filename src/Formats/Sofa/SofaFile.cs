using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace RenderFarm.Formats.Sofa;

/// <summary>The HDF5 container of a SOFA file: its variables and their attributes.</summary>
internal sealed class SofaFile : IDisposable
{
    private const ulong MaxValues = 1 << 26;

    private readonly NativeFile _file;
    private readonly string _name;

    public SofaFile(Stream stream, string name)
    {
        _name = name;
        _file = Guarded(() => H5File.Open(stream, leaveOpen: true));
    }

    /// <summary>What was left out or had to be assumed, without the file's name.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Empty if the file does not say.</summary>
    public string Convention => Attribute(null, "SOFAConventions");

    public static bool Matches(ReadOnlySpan<byte> content) => content is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public InputException Problem(string message, Exception? cause = null) => new($"{_name}: {message}", cause);

    public bool Has(string variable) => Guarded(() => _file.LinkExists(variable));

    public SofaArray Required(string variable, string remedy) => Optional(variable) ?? throw Problem($"it has no `{variable}`; {remedy}.");

    public double SampleRate() =>
        Required("Data.SamplingRate",
            "export it again").Values[0] is >= InputLimits.LowestSampleRate and <= InputLimits.HighestRecordingRate and var rate
            ? rate
            : throw Problem("its sample rate cannot be right; `Data.SamplingRate` is in hertz.");

    public bool HoldsHarmonics(string variable) =>
        Has(variable) && Attribute(variable, "Type").Contains("harmonic", StringComparison.OrdinalIgnoreCase);

    public SofaArray? Optional(string variable) => Guarded(() =>
    {
        if (!_file.LinkExists(variable))
        {
            return null;
        }

        var dataset = (NativeDataset)_file.Dataset(variable);
        ulong[] shape = dataset.Space.Dimensions;
        double size = shape.Aggregate(1.0, (count, length) => count * length);
        if (size > MaxValues)
        {
            throw Problem($"`{variable}` has over {MaxValues >> 20} million values; use a set with fewer or shorter responses.");
        }

        // With the default cache, every row read inflates the same large chunks again, and a set takes a minute to load.
        var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(65521, 512 << 20));
        double[] values = (dataset.Type.Class, dataset.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => Values<double>(dataset, access),
            (H5DataTypeClass.FloatingPoint, 4) => Array.ConvertAll(Values<float>(dataset, access), value => (double)value),
            (H5DataTypeClass.FixedPoint, 8) => Array.ConvertAll(Values<long>(dataset, access), value => (double)value),
            (H5DataTypeClass.FixedPoint, 4) => Array.ConvertAll(Values<int>(dataset, access), value => (double)value),
            _ => throw Problem($"`{variable}` does not hold numbers; export the set again."),
        };
        if (values.Length != size)
        {
            throw Problem($"`{variable}` holds {values.Length} of its {size} values; download or export the file again.");
        }

        var array = new SofaArray(values, Array.ConvertAll(shape, length => (int)length));
        return values.Length > 0 && double.IsFinite(array.Peak)
            ? array
            : throw Problem($"`{variable}` is empty or holds NaN or infinite values; export the set again.");
    });

    /// <summary>An attribute of a variable, or of the file when that is null; empty if there is none.</summary>
    public string Attribute(string? variable, string attribute) => Guarded(() =>
    {
        IH5Object owner = variable is null ? _file : _file.Get(variable);
        return owner.AttributeExists(attribute)
            && owner.Attribute(attribute) is
            {
                Space.Type: not H5DataspaceType.Null,
                Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength
            } found
            ? (found.Read<string>() ?? "").TrimEnd('\0', ' ')
            : "";
    });

    public void Dispose() => _file.Dispose();

    private static T[] Values<T>(NativeDataset dataset, H5DatasetAccess access)
        where T : unmanaged
    {
        try
        {
            return dataset.Read<T[]>(access);
        }
        catch (Exception error) when (error.Message.Contains("byte order", StringComparison.OrdinalIgnoreCase))
        {
            // The library tells of big-endian data only by refusing it, but it gives the bytes.
            byte[] bytes = dataset.Read<byte[]>(access);
            for (int start = 0; start < bytes.Length; start += dataset.Type.Size)
            {
                bytes.AsSpan(start, dataset.Type.Size).Reverse();
            }

            return MemoryMarshal.Cast<byte, T>(bytes).ToArray();
        }
    }

    /// <summary>The HDF5 reader has no exception type of its own: a damaged file can raise any.</summary>
    private TResult Guarded<TResult>(Func<TResult> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw Problem($"this is not a SOFA file, or it is truncated ({error.Message}); download or export it again.", error);
        }
    }
}
