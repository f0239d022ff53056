using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RenderFarm.Jobs;

/// <summary>
/// Keeps a long file from filling Linux's page cache while it is written. It would push out the recordings that are still being read,
/// and on a virtual machine, fresh pages can cost as much time as a still source does. It is only advice, so no byte depends on it.
/// </summary>
internal sealed class WriteBehind(FileStream file)
{
    /// <summary>A file up to this length stays in the cache for whoever reads it next.</summary>
    private const long KeptBytes = 16 << 20;

    private const long StepBytes = 4 << 20;
    private const int DontNeed = 4; // POSIX_FADV_DONTNEED

    private long _advisedBytes = KeptBytes;

    /// <summary>Starts what was written on its way to the disk, and lets go of what has arrived.</summary>
    public void Advance()
    {
        if (OperatingSystem.IsLinux() && Environment.Is64BitProcess && file.Position >= _advisedBytes + StepBytes)
        {
            _advisedBytes = file.Position;
            _ = Advise(file.SafeFileHandle, KeptBytes, _advisedBytes - KeptBytes, DontNeed);
        }
    }

    [DllImport("libc", EntryPoint = "posix_fadvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(SafeFileHandle file, long offset, long length, int advice);
}
