using System.Runtime.InteropServices;
using System.Security.Cryptography;
using RenderFarm.Acoustics;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Tests;

/// <summary>
/// Ties the samples to <see cref="Engine.Version"/>. ReferenceRenders holds small scenes, and the hashes of their samples for
/// each version and platform. A hash that is on record never changes.
/// </summary>
public sealed class EngineVersionTests : IDisposable
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "ReferenceRenders");

    private readonly TempFolder _output = new();

    public void Dispose() => _output.Dispose();

    [Fact]
    public async Task The_samples_are_those_on_record_for_this_version_of_the_engine()
    {
        string[] actual = [.. await HashRendersAsync(), $"probe {ProbeRender.Hash}"];
        string name = $"engine-{Engine.Version}.{MathPlatform.Name}.txt";
        string received = Path.Combine(AppContext.BaseDirectory, name);
        File.WriteAllLines(received, actual);
        string howToRecord = $"copy {received} into tests/Cli.Tests/ReferenceRenders.";

        Assert.SkipWhen(
            Directory.GetFiles(Folder, $"engine-*.{MathPlatform.Name}.txt") is [],
            $"No hashes are on record for the arithmetic of this platform, {MathPlatform.Name}. To add them, {howToRecord}");
        Assert.True(File.Exists(Path.Combine(Folder, name)), $"Engine version {Engine.Version} has no hashes yet: {howToRecord}");

        string[] recorded = File.ReadAllLines(Path.Combine(Folder, name));
        string[] changed = [.. recorded.Except(actual).Select(line => line.Split(' ')[0])];
        Assert.True(changed is [], $"The samples of {string.Join(", ", changed)} have changed. If that is meant, raise Engine.Version.");
        Assert.True(recorded.Length == actual.Length, $"A scene has no hash yet: {howToRecord}");
    }

    private async Task<string[]> HashRendersAsync()
    {
        Outcome outcome = await Executable.RunAsync(_output, "render", Folder);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return Array.ConvertAll(_output.Names, file => $"{Path.GetFileNameWithoutExtension(file)} {HashSamples(_output[file])}");
    }

    private static string HashSamples(string path)
    {
        float[] samples = WavFile.Samples(path);
        Assert.Contains(samples, sample => sample != 0);
        return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(samples.AsSpan())));
    }
}
