using BenchmarkDotNet.Attributes;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Benchmarks;

/// <summary>The hot loop's parts at each vector width, on one hop or one block at 48 kHz.</summary>
[MemoryDiagnoser]
[InProcess]
public unsafe class Kernels
{
    private const int Hop = 704;

    private readonly AlignedBuffer _input = AlignedBuffer.Of(Scenes.Noise(0.1, 0));
    private readonly AlignedBuffer _output = new(2048);
    private Action _transform = null!, _read = null!, _paths = null!, _tail = null!;

    public static IEnumerable<int> Widths => VectorWidth.Available;

    [ParamsSource(nameof(Widths))]
    public int Bits { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        (_transform, _read) = Bits switch { 512 => Parts<Lanes512>(), 256 => Parts<Lanes256>(), _ => Parts<Lanes128>() };
        using var noFiles = new DiskSceneFiles(".");
        var renderer = Renderer.For(
            SceneReader.Read(
                """
                duration: 10
                room: {shoebox: [10, 8, 4], materials: wood-panel, reflectionOrder: 4}
                sources: [{signal: clicks, trajectory: {circle: {center: [5, 4, 1.7], radius: 2.5, speed: 1.5}}}]
                """,
                "kernels",
                noFiles),
            Bits);
        Reverberator reverberator = renderer.CreateReverberator()!;
        float[] paths = new float[renderer.Grid.PathsLength], send = new float[renderer.Grid.BlockLength], noise = Scenes.Noise(1, 0);
        _paths = () => renderer.RenderEarly(.., 2, paths, send);
        _tail = () => reverberator.Process(2, noise, paths);
    }

    [Benchmark(Description = "FFT of a frame")]
    public void Transform() => _transform();

    [Benchmark(Description = "Moving read of a hop")]
    public void Read() => _read();

    [Benchmark(Description = "A block of 129 paths")]
    public void Paths() => _paths();

    [Benchmark(Description = "A block of the tail")]
    public void Tail() => _tail();

    private (Action Transform, Action Read) Parts<T>()
        where T : unmanaged, ILanes<T>
    {
        var fft = FrameFft<T>.OfSize(1024);
        var reader = new DelayReader<T>(Hop);
        (long first, int count) = DelayReader<T>.Stretch(0, 2 * Hop);
        TestSignals.Noise(48000, 48000, 0).Read(first, reader.Input(count));
        reader.Load(first);
        return (
            () => fft.Forward(_input.Row(0, 1024), _output.Row(0, 1024)),
            () => reader.Read(new Cubic(100.3, 1.004 * Hop, 0, 0), new Cubic(1, 0, 0, 0), default, _output.Row(0, 1024), 0, Hop));
    }
}
