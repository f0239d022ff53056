using PureHDF;
using PureHDF.VOL.Native;
using RenderFarm.Acoustics.Geometry;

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

    /// <summary>
    /// A position variable, spherical or Cartesian, for each of some responses; one row stands for all of them. Of a third
    /// dimension, the first column is taken.
    /// </summary>
    /// <param name="typeFrom">The variable whose `Type` says which coordinates these are, if not the variable itself.</param>
    public Vec3[]? Positions(string variable, int count, string? typeFrom = null)
    {
        if (Optional(variable) is not { } array)
        {
            return null;
        }

        int step = array.Shape is [_, 3, var columns] ? columns : 1;
        if (array.Shape is not ([3] or [_, 3] or [_, 3, _]) || (array.Values.Length != 3 * step && array.Shape[0] != count))
        {
            throw Problem($"`{variable}` does not give a position for each of its {count} responses; export it again.");
        }

        // Where the type is left empty, it is the convention's: spherical for what is measured round, and else Cartesian.
        string type = Attribute(typeFrom ?? variable, "Type");
        bool spherical = type == ""
            ? !variable.StartsWith("Listener", StringComparison.Ordinal)
            : type.StartsWith("sph", StringComparison.OrdinalIgnoreCase);
        double degrees = Attribute(typeFrom ?? variable, "Units").StartsWith("rad", StringComparison.OrdinalIgnoreCase) ? 180 / Math.PI : 1;
        Vec3[] rows = [.. array.Values.Chunk(3 * step).Select(row => spherical
            ? Vec3.Toward(degrees * row[0], degrees * row[step]) * (row[2 * step] > 0 ? row[2 * step] : 1)
            : new Vec3(row[0], row[step], row[2 * step]))];
        return [.. Enumerable.Range(0, count).Select(i => rows[i % rows.Length])];
    }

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
            (H5DataTypeClass.FloatingPoint, 8) => dataset.Read<double[]>(access),
            (H5DataTypeClass.FloatingPoint, 4) => Array.ConvertAll(dataset.Read<float[]>(access), value => (double)value),
            (H5DataTypeClass.FixedPoint, 8) => Array.ConvertAll(dataset.Read<long[]>(access), value => (double)value),
            (H5DataTypeClass.FixedPoint, 4) => Array.ConvertAll(dataset.Read<int[]>(access), value => (double)value),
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
