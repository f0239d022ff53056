using System.Runtime.InteropServices;

namespace RenderFarm.Benchmarks.Peers;

/// <summary>OpenAL Soft's loopback device with HRTF on: moving sources with no room, each of which counts as one path.</summary>
internal static partial class OpenAl
{
    private const string Library = "libopenal.so.1";
    private const int Sources = 128;
    private const int Seconds = 20;
    private const int FramesPerUpdate = 512;

    private const int Position = 0x1004, Looping = 0x1007, Buffer = 0x1009, MonoFloat = 0x10010;
    private const int Frequency = 0x1007, Channels = 0x1990, Stereo = 0x1501, SampleType = 0x1991, Float = 0x1406, Hrtf = 0x1992;

    public static double PathSecondsPerCpuSecond()
    {
        nint device = alcLoopbackOpenDeviceSOFT(0);
        nint context = alcCreateContext(device, [Frequency, 48000, Channels, Stereo, SampleType, Float, Hrtf, 1, 0]);
        alcMakeContextCurrent(context);
        alcGetIntegerv(device, Hrtf, 1, out int hrtfIsOn);
        if (hrtfIsOn != 1)
        {
            throw new InvalidOperationException("OpenAL Soft found no HRTF data.");
        }

        var sources = new int[Sources];
        float[] noise = Scenes.Noise(2, 0), output = new float[2 * FramesPerUpdate];
        alGenBuffers(1, out int buffer);
        alBufferData(buffer, MonoFloat, noise, noise.Length * sizeof(float), 48000);
        alGenSources(Sources, sources);
        foreach (int source in sources)
        {
            alSourcei(source, Buffer, buffer);
            alSourcei(source, Looping, 1);
            alSourcePlay(source);
        }

        TimeSpan before = Environment.CpuUsage.TotalTime;
        for (int frame = 0; frame < Seconds * 48000; frame += FramesPerUpdate)
        {
            for (int i = 0; i < Sources; i++)
            {
                (float sine, float cosine) = MathF.SinCos(i + (0.65f * frame / 48000));
                alSource3f(sources[i], Position, 2.3f * cosine, 0.1f, 2.3f * sine);
            }

            alcRenderSamplesSOFT(device, output, FramesPerUpdate);
        }

        double cpuSeconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        alcMakeContextCurrent(0);
        alcDestroyContext(context);
        alcCloseDevice(device);
        return output.Any(sample => sample != 0)
            ? Sources * Seconds / cpuSeconds
            : throw new InvalidOperationException("OpenAL Soft was silent.");
    }

    [LibraryImport(Library)]
    private static partial nint alcLoopbackOpenDeviceSOFT(nint name);

    [LibraryImport(Library)]
    private static partial nint alcCreateContext(nint device, int[] attributes);

    [LibraryImport(Library)]
    private static partial void alcMakeContextCurrent(nint context);

    [LibraryImport(Library)]
    private static partial void alcGetIntegerv(nint device, int name, int count, out int value);

    [LibraryImport(Library)]
    private static partial void alcRenderSamplesSOFT(nint device, [Out] float[] samples, int frames);

    [LibraryImport(Library)]
    private static partial void alcDestroyContext(nint context);

    [LibraryImport(Library)]
    private static partial void alcCloseDevice(nint device);

    [LibraryImport(Library)]
    private static partial void alGenBuffers(int count, out int buffer);

    [LibraryImport(Library)]
    private static partial void alBufferData(int buffer, int format, float[] samples, int bytes, int sampleRate);

    [LibraryImport(Library)]
    private static partial void alGenSources(int count, [Out] int[] sources);

    [LibraryImport(Library)]
    private static partial void alSourcei(int source, int name, int value);

    [LibraryImport(Library)]
    private static partial void alSource3f(int source, int name, float x, float y, float z);

    [LibraryImport(Library)]
    private static partial void alSourcePlay(int source);
}
