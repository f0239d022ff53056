using System.Runtime.InteropServices;
using System.Text.Json;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Pipe;

/// <summary>Serves requests from one stream to another until the first ends, which also stops any render under way.</summary>
internal static class PipeServer
{
    /// <summary>The first line of the output. A change that an older caller could not read needs a new number.</summary>
    private static ReadOnlySpan<byte> Greeting => "renderfarm pipe 1\n"u8;

    public static void Run(Stream input, Stream output, CancellationToken cancellation)
    {
        using var session = new PipeSession();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var requests = new BufferedStream(input);
        output.Write(Greeting);
        output.Flush();

        // The next request is awaited while this one is answered, which is how the caller's end is noticed.
        Task answering = Task.CompletedTask;
        while (Task.Run(() => Read(requests), stop.Token).WaitAsync(stop.Token).GetAwaiter().GetResult() is var (request, arrays))
        {
            answering.GetAwaiter().GetResult();
            answering = Task.Run(() => Write(output, Answer(session, request, arrays, stop.Token)), stop.Token);
        }

        stop.Cancel();
        answering.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
    }

    /// <summary>The caller waits for an answer, so even a fault must give one.</summary>
    private static PipeAnswer Answer(PipeSession session, PipeRequest request, Dictionary<string, Signal> arrays, CancellationToken stop)
    {
        try
        {
            return session.Answer(request, arrays, stop);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new PipeAnswer { Error = $"This is a fault in RenderFarm; please report it with the lines below.\n{error}" };
        }
    }

    /// <summary>Null at the end of the input.</summary>
    private static (PipeRequest, Dictionary<string, Signal>)? Read(Stream input)
    {
        using var line = new MemoryStream();
        for (int next = input.ReadByte(); next != '\n'; next = input.ReadByte())
        {
            if (next < 0)
            {
                return null;
            }

            line.WriteByte((byte)next);
        }

        PipeRequest request = Parse(line.ToArray());
        Dictionary<string, Signal> arrays = [];
        foreach ((string name, int frames, int sampleRate) in request.Arrays ?? [])
        {
            var samples = new float[frames];
            input.ReadExactly(MemoryMarshal.AsBytes(samples.AsSpan()));
            arrays[name] = new SampledSignal(samples, sampleRate);
        }

        return (request, arrays);
    }

    private static PipeRequest Parse(byte[] line)
    {
        try
        {
            return JsonSerializer.Deserialize(line, PipeJson.Default.PipeRequest) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new InputException($"This is not a request ({error.Message}); `pipe` is for the Python package.", error);
        }
    }

    private static void Write(Stream output, PipeAnswer answer)
    {
        output.Write([.. JsonSerializer.SerializeToUtf8Bytes(answer, PipeJson.Default.PipeAnswer), (byte)'\n']);
        foreach (PipeFile file in answer.Files)
        {
            output.Write(file.Samples.Span);
        }

        output.Flush();
    }
}
