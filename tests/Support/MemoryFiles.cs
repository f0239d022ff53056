using System.Text;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Tests.Support;

/// <summary>A scene's files, without a disk.</summary>
internal sealed class MemoryFiles : ISceneFiles
{
    private readonly Dictionary<string, object> _files = [];

    public MemoryFiles With(string name, string text) => With(name, Encoding.UTF8.GetBytes(text));

    public MemoryFiles With(string name, byte[] bytes) => Add(name, bytes);

    public MemoryFiles With(string name, float[] samples, int rate = 48000) => Add(name, new SampledSignal(samples, rate));

    public Scene Read(string yaml) => SceneReader.Read(yaml, "scene.yaml", this);

    public Scene Read(string yaml, List<string> warnings) => SceneReader.Read(yaml, "scene.yaml", this, warnings.Add);

    public byte[] ReadAllBytes(string name) => Find<byte[]>(name);

    public Signal OpenRecording(string name, int? channel) => Find<Signal>(name);

    private T Find<T>(string name) =>
        _files.GetValueOrDefault(name) is T file ? file : throw new InputException($"{name}: there is no such file.");

    private MemoryFiles Add(string name, object file)
    {
        _files[name] = file;
        return this;
    }
}
