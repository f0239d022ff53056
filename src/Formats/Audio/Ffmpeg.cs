using System.ComponentModel;
using System.Text;
using CliWrap;

namespace RenderFarm.Formats.Audio;

/// <summary>The last resort for a format that is not read here: ffmpeg, if it is on the PATH.</summary>
internal static class Ffmpeg
{
    private const string NotKnown = "this is not WAV (PCM or float), AIFF, FLAC, Ogg Vorbis or MP3";

    /// <param name="path">Null for content that is no file of the user's, which is never handed to another program.</param>
    public static PcmFile Decode(string? path, string name) => path is null
        ? throw new InputException($"{name}: {NotKnown}; convert it to one of those.")
        : PcmFile.OfWav(ScratchFile.Create(wav => Convert(path, wav, name)), name)!;

    private static void Convert(string from, string to, string name)
    {
        // The list of protocols keeps a playlist that poses as a recording from reaching the network.
        string[] arguments =
        [
            "-v", "error", "-nostdin", "-protocol_whitelist", "file", "-i", $"file:{from}",
            "-map", "0:a:0", "-c:a", "pcm_f32le", "-rf64", "auto", "-f", "wav", "-y", $"file:{to}",
        ];
        var errors = new StringBuilder();
        try
        {
            Command ffmpeg = Cli.Wrap("ffmpeg")
                .WithArguments(arguments)
                .WithValidation(CommandResultValidation.None)
                .WithStandardErrorPipe(PipeTarget.ToStringBuilder(errors, Encoding.UTF8));

            // On the thread pool: the caller's own scheduler may have no thread free for the pipes while its threads wait here.
            int status = Task.Run(() => ffmpeg.ExecuteAsync().Task).GetAwaiter().GetResult().ExitCode;
            string[] complaints = errors.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (status != 0 || complaints is not [])
            {
                string cause = complaints.LastOrDefault("").Replace($"file:{from}: ", "", StringComparison.Ordinal).TrimEnd('.');
                throw new InputException($"{name}: {NotKnown}, and ffmpeg cannot read it whole ({cause}); is it the right file?");
            }
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"{name}: {NotKnown}; convert it to one of those, or put ffmpeg on the PATH to have it converted.", error);
        }
    }
}
