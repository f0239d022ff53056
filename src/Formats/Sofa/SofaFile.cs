using System.Numerics.Tensors;
using PureHDF;
using PureHDF.VOL.Native;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Sofa;

/// <summary>A numeric variable, flattened with its last dimension running fastest.</summary>
internal sealed record SofaArray(double[] Values, int[] Shape);

/// <summary>The HDF5 container of a SOFA file: its variables and their attributes.</summary>
internal sealed class SofaFile : IDisposable
{
    private const ulong MostValues = 1 << 26;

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
        Required("Data.SamplingRate", "export it again").Values[0] is >= SceneLimits.LowestSampleRate and <= SceneLimits.HighestRecordingRate and var rate
            ? rate
            : throw Problem("its sample rate cannot be right; `Data.SamplingRate` is in hertz.");

    public bool HoldsHarmonics(string variable) =>
        Has(variable) && Attribute(variable, "Type").Contains("harmonic", StringComparison.OrdinalIgnoreCase);

    /// <summary>The rows of a position variable, spherical or Cartesian. Of a third dimension, the first column is taken.</summary>
    public (Vec3 Direction, double Radius)[] Positions(string variable, int count)
    {
        SofaArray array = Required(variable, "export it again");
        if (array.Shape is not ([_, 3] or [_, 3, _]) || array.Shape[0] != count)
        {
            throw Problem($"`{variable}` does not give a position for each of its {count} responses; is it a room response?");
        }

        int step = array.Shape is [_, _, var columns] ? columns : 1;
        bool cartesian = Attribute(variable, "Type").Equals("cartesian", StringComparison.OrdinalIgnoreCase);
        return [.. array.Values.Chunk(3 * step).Select(row => new Vec3(row[0], row[step], row[2 * step]))
            .Select(p => cartesian ? (p.Unit(), p.Length) : (Vec3.Toward(p.X, p.Y), p.Z))];
    }

    public SofaArray? Optional(string variable) => Guarded(() =>
    {
        if (!_file.LinkExists(variable))
        {
            return null;
        }

        var dataset = (NativeDataset)_file.Dataset(variable);
        ulong[] shape = dataset.Space.Dimensions;
        if (shape.Aggregate(1.0, (count, length) => count * length) > MostValues)
        {
            throw Problem($"`{variable}` has over {MostValues >> 20} million values; use a set with fewer or shorter responses.");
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
        return TensorPrimitives.IsFiniteAll<double>(values)
            ? new SofaArray(values, Array.ConvertAll(shape, length => (int)length))
            : throw Problem($"`{variable}` is empty or holds NaN or infinite values; export the set again.");
    });

    /// <summary>An attribute of a variable, or of the file when that is null; empty if there is none.</summary>
    public string Attribute(string? variable, string attribute) => Guarded(() =>
    {
        IH5Object owner = variable is null ? _file : _file.Get(variable);
        return owner.AttributeExists(attribute) && owner.Attribute(attribute) is { Space.Type: not H5DataspaceType.Null } found
            ? found.Read<string>().TrimEnd('\0', ' ')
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
