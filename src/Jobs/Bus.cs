namespace RenderFarm.Jobs;

/// <summary>
/// Voices that are summed as they are rendered, since every file and every measurement takes all of them or none. A voice is one part
/// of one source, as one receiver hears it.
/// </summary>
/// <param name="Receiver">An index into <see cref="BusLayout.Receivers"/>.</param>
/// <param name="FirstVoice">Counted over all buses.</param>
/// <param name="FirstSource">The first voice's index among the sources of the receiver's scene.</param>
/// <param name="LevelledSource">If the voices are of a source that has a level, its index in the whole scene.</param>
internal sealed record Bus(int Receiver, int FirstVoice, int FirstSource, int Voices, bool HasReverb, int? LevelledSource)
{
    /// <summary>The sources of the receiver's scene that are both in this bus and among some voices. There may be none.</summary>
    public (int First, int Count) SourcesAmong(int firstVoice, int endVoice)
    {
        int first = Math.Max(firstVoice, FirstVoice);
        return (FirstSource + first - FirstVoice, Math.Max(Math.Min(endVoice, FirstVoice + Voices) - first, 0));
    }
}
