namespace RenderFarm.Farm.Tests.Deployment;

/// <summary>The files that users deploy with, which the build copies beside the tests.</summary>
internal static class Repository
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "repository", name);

    public static string Read(string name) => File.ReadAllText(PathOf(name));
}
