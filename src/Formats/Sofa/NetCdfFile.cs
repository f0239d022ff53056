using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;

namespace RenderFarm.Formats.Sofa;

/// <summary>
/// Writes a netCDF-4 file through the system's library. SOFA readers insist on details of how netCDF lays out its HDF5,
/// which no managed writer reproduces.
/// </summary>
internal sealed partial class NetCdfFile : IDisposable
{
    /// <summary>Stands for the file itself where a variable is asked for.</summary>
    public const int Global = -1;

    private const string Library = "netcdf";
    private const int NetCdf4 = 0x1000;
    private const int DoubleType = 6;

    private static readonly Lazy<nint> Handle = new(Load);

    private readonly Dictionary<char, int> _dimensions = [];
    private readonly int _id;

    /// <exception cref="IOException">The library is not installed, or cannot write there.</exception>
    public NetCdfFile(string path)
    {
        RequireAvailable();
        Check(nc_create(path, NetCdf4, out _id));
    }

    public static bool IsAvailable => Handle.Value != 0;

    public static void RequireAvailable()
    {
        if (!IsAvailable)
        {
            throw new IOException(
                "Writing SOFA needs the netCDF library, which is not installed (Debian and Ubuntu: apt-get install libnetcdf19; "
                + "macOS: brew install netcdf). Install it, or give -o a folder to write WAV files.");
        }
    }

    public void AddDimension(char name, int length)
    {
        Check(nc_def_dim(_id, name.ToString(), (nuint)length, out int dimension));
        _dimensions[name] = dimension;
    }

    /// <param name="dimensions">One letter for each.</param>
    public int AddVariable(string name, string dimensions, double[] values)
    {
        Check(nc_def_var(
            _id, name, DoubleType, dimensions.Length, [.. dimensions.Select(letter => _dimensions[letter])], out int variable));
        Check(nc_def_var_deflate(_id, variable, shuffle: 1, deflate: 1, level: 1));
        Check(nc_put_var_double(_id, variable, values));
        return variable;
    }

    public void AddAttribute(int variable, string name, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Check(nc_put_att_text(_id, variable, name, (nuint)bytes.Length, bytes));
    }

    public void Dispose() => Check(nc_close(_id));

    /// <summary>Without its development package, Linux has the library only under a name with its version in it.</summary>
    private static nint Load()
    {
        Assembly assembly = typeof(NetCdfFile).Assembly;
        string[] names = [Library, .. Enumerable.Range(13, 12).Reverse()
            .Select(version => $"libnetcdf.so.{version}"), "/opt/homebrew/lib/libnetcdf.dylib"];
        nint handle = names.Select(name => NativeLibrary.TryLoad(name, assembly, null, out nint found) ? found : 0)
            .FirstOrDefault(found => found != 0);
        NativeLibrary.SetDllImportResolver(assembly, (name, _, _) => name == Library ? handle : 0);
        return handle;
    }

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new IOException($"netCDF could not write the file: {Marshal.PtrToStringUTF8(nc_strerror(status))}.");
        }
    }

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int nc_create(string path, int mode, out int file);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int nc_def_dim(int file, string name, nuint length, out int dimension);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int nc_def_var(int file, string name, int type, int rank, int[] dimensions, out int variable);

    [LibraryImport(Library)]
    private static partial int nc_def_var_deflate(int file, int variable, int shuffle, int deflate, int level);

    [LibraryImport(Library)]
    private static partial int nc_put_var_double(int file, int variable, double[] values);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int nc_put_att_text(int file, int variable, string name, nuint length, byte[] text);

    [LibraryImport(Library)]
    private static partial int nc_close(int file);

    [LibraryImport(Library)]
    private static partial nint nc_strerror(int status);
}
