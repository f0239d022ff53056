namespace RenderFarm.Formats.Audio;

/// <summary>What the readers of all audio formats say alike.</summary>
internal static class AudioProblems
{
    /// <param name="share">How much is there, such as "3 of 5 s".</param>
    public static InputException Truncated(string name, string share) =>
        new($"{name}: the file is truncated, with {share}; copy or export it again.");

    public static InputException Empty(string name) => new($"{name}: it holds no samples; export it again.");

    public static InputException TooLong(string name, long maxFrames) =>
        new($"{name}: with over {maxFrames} samples it is too long for this; is it the right one?");

    public static InputException DamagedHeader(string name, string format, Exception? cause = null) =>
        new($"{name}: its {format} header is truncated or damaged; copy or export it again.", cause);

    /// <summary>A warning for an uncompressed file that another follows.</summary>
    public static string Joined(string name) =>
        $"{name}: a second file is joined to its end, and only the first is heard; join them with an audio editor.";
}
