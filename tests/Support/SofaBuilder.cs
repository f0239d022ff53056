using PureHDF;

namespace RenderFarm.Tests.Support;

/// <summary>Builds the HDF5 of a SOFA file in memory.</summary>
internal sealed class SofaBuilder(string convention)
{
    private readonly H5File _file = new() { Attributes = { ["SOFAConventions"] = convention } };

    public SofaBuilder With(string variable, IEnumerable<double> values, ulong[] shape, string? type = null, string? units = null)
    {
        var dataset = new H5Dataset(values.ToArray(), fileDims: shape);
        if (type is not null)
        {
            dataset.Attributes["Type"] = type;
        }

        if (units is not null)
        {
            dataset.Attributes["Units"] = units;
        }

        _file[variable] = dataset;
        return this;
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        _file.Write(stream);
        return stream.ToArray();
    }
}
