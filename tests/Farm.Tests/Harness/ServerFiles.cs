namespace RenderFarm.Farm.Tests.Harness;

/// <summary>Files that belong to a server which may be running.</summary>
internal static class ServerFiles
{
    public static string[] In(string folder)
    {
        while (Directory.Exists(folder))
        {
            try
            {
                return Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
            }
            catch (DirectoryNotFoundException)
            {
                // A subfolder went away meanwhile.
            }
        }

        return [];
    }

    public static void FlipABit(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= 0x10;
        File.WriteAllBytes(path, bytes);
    }
}
