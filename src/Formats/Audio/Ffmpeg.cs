using System.ComponentModel;
using System.Text;
using CliWrap;

namespace RenderFarm.Formats.Audio;

/// <summary>The last resort for audio that is not read here: ffmpeg, if it is on the PATH.</summary>
internal static class Ffmpeg
{
    private const string ConvertIt = "convert it to plain WAV or FLAC";

    /// <param name="path">Null for content that is no file of the user's, which is never handed to another program.</param>
    /// <param name="whyNotHere">Why the file is not read without ffmpeg.</param>
    public static PcmFile Decode(string? path, string name, string whyNotHere) => path is null
        ? throw new InputException($"{name}: {whyNotHere}; {ConvertIt}.")
        : WavReader.Read(ScratchFile.Create(wav => Convert(path, wav, $"{name}: {whyNotHere}")), name);

    /// <summary>Null if ffmpeg is not there, or finds fault with the file.</summary>
    public static PcmFile? TryDecode(string? path, string name)
    {
        try
        {
            return Decode(path, name, "");
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static void Convert(string from, string to, string problem)
    {
        // The list of protocols keeps a playlist that poses as a recording from reaching the network.
        string[] arguments =
        [
            "-v", "error", "-nostdin", "-err_detect", "crccheck", "-protocol_whitelist", "file", "-i", $"file:{from}",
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
                throw new InputException($"{problem}, and ffmpeg cannot read it whole ({cause}); is it the right file?");
            }
        }
        catch (Win32Exception error)
        {
            throw new InputException($"{problem}; {ConvertIt}, or put ffmpeg on the PATH to have it converted.", error);
        }
    }
}
