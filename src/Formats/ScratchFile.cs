namespace RenderFarm.Formats;

public static class ScratchFile
{
    /// <summary>A temporary file with no name, which so goes with its stream, or with the process however that ends.</summary>
    /// <param name="fill">Lets something that needs a path write the content first.</param>
    public static FileStream Create(Action<string>? fill = null)
    {
        string path = Path.GetTempFileName();
        try
        {
            fill?.Invoke(path);
            return new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
