using OxyPlot;
using RenderFarm.Acoustics.Measuring;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Reports.Scenes;

public static class SceneReport
{
    /// <summary>One HTML page about a scene, with nothing outside it and no script.</summary>
    /// <param name="source">The source whose paths and response are shown, at <paramref name="time"/>.</param>
    public static string Html(Scene scene, string name, Source source, double time, CancellationToken cancellation)
    {
        var study = new SceneStudy(scene, source, time, cancellation);
        string subject = $"<b>{Markup.Text(source.Name)}</b>";
        double excerpt = (double)study.Excerpt[0].Length / scene.SampleRate;
        return Page.Html(name, $"""
            <p>{Summary(scene)}</p>

            <h2>Geometry</h2>
            <p>At {time:0.##}&nbsp;s. An arrow from a dot shows which way the listener or a directional source faces. Dashed lines are
            trajectories, with arrowheads in the direction of travel. Solid lines are the paths of {subject}: direct in blue, with one
            bounce in orange, and with two in green.</p>
            {Plots("views", GeometryPlots.View(study, "Plan", 1), GeometryPlots.View(study, "Side view", 2))}

            {ModelSection.Html(study)}

            <h2>Response</h2>
            <p>From {subject} to an omnidirectional microphone in the listener's place, with both held still at {time:0.##}&nbsp;s.
            It has {study.Paths.Count} {(study.Paths.Count == 1 ? "path" : "paths")}.</p>
            {Plots("response", GeometryPlots.Reflectogram(study), SoundPlots.Response(study), SoundPlots.Decay(study), Rt60(study))}
            {Table(study)}

            {Floor(study, subject, cancellation)}

            <h2>Head</h2>
            <p>The HRTF of the direct path of {subject} as the scene goes on.</p>
            {Plots("head", SoundPlots.HrtfAlongTheWay(study, 0), SoundPlots.HrtfAlongTheWay(study, 1))}

            <h2>Sound</h2>
            <p>{(excerpt < scene.Duration - 0.01 ? $"The first {excerpt:0.#} s" : "The whole scene")}, for headphones. The plots are at
            the physical level; the player's copy is scaled to -3 dBFS.</p>
            <audio controls src="data:audio/wav;base64,{Player(study)}"></audio>
            {Plots("sound", SoundPlots.Waveform(study), SoundPlots.SpectrogramOf(study))}
            """);
    }

    private static string Summary(Scene scene)
    {
        string place = scene.Room is { } room ? $"in a room of {room.Shape.Volume:N0} m³, with reflections to order {room.ReflectionOrder}"
            : scene.Outdoor is null ? "in the free field"
            : "outdoors";
        return $"{scene.Sources.Count} {(scene.Sources.Count == 1 ? "source" : "sources")} {place}; "
            + $"{scene.Duration:0.##} s at {scene.SampleRate} Hz.";
    }

    private static string Plots(string id, params PlotModel?[] panels)
    {
        IEnumerable<string> pictures = panels.OfType<PlotModel>()
            .Select((panel, i) => Figure.Svg($"{id}{i}-", 1, Figure.PanelHeight, panel));
        return $"<div class=\"plots\">{string.Concat(pictures)}</div>";
    }

    private static string Floor(SceneStudy study, string subject, CancellationToken cancellation) =>
        FloorMaps.Of(study, cancellation) is [_, ..] maps
            ? $"""
                <h2>Over the floor</h2>
                <p>What a listener would hear of {subject}, {FloorMaps.EarHeight}&nbsp;m over the floor. The source is the white dot, and
                is taken to radiate alike in all directions.</p>
                {Plots("floor", maps)}
                """
            : "";

    private static string Expected(SceneStudy study) => study.Scene.Room?.Tail is { IsTraced: true } ? "traced" : "predicted";

    private static PlotModel? Rt60(SceneStudy study)
    {
        if (study.Rt60 is not { } rt60)
        {
            return null;
        }

        double longest = study.Bands.Max(band => Math.Max(Math.Max(band.Measures.T30 ?? 0, band.Measures.Edt ?? 0), rt60.At(band.Centre)));
        PlotModel model = Figure.Panel("Reverberation time", Figure.Hertz(90, 22000), Figure.Linear("Seconds", 0, 1.15 * longest));
        model.AddLine(Expected(study), study.Bands.Select(band => (band.Centre, rt60.At(band.Centre))));
        model.AddLine("measured (T30)", study.Bands.Select(band => (band.Centre, band.Measures.T30 ?? double.NaN))).MarkerType =
            MarkerType.Circle;
        model.AddLine("measured (EDT)", study.Bands.Select(band => (band.Centre, band.Measures.Edt ?? double.NaN))).LineStyle =
            LineStyle.Dash;
        return model.WithLegendBelow();
    }

    private static string Table(SceneStudy study)
    {
        string Row(string title, string format, Func<double, RoomMeasures, double?> value) => $"<tr><th scope=\"row\">{title}</th>"
            + string.Concat(
                study.Bands.Select(band => $"<td>{value(band.Centre, band.Measures)?.ToString(format, null) ?? "&ndash;"}</td>")) + "</tr>";

        string octaves = string.Concat(study.Bands.Select(band => $"<th scope=\"col\">{band.Centre}</th>"));
        return $"""
            <div class="table"><table>
            <thead><tr><th scope="col">Octave (Hz)</th>{octaves}</tr></thead>
            <tbody>
            {Row($"Reverberation time, {Expected(study)} (s)", "0.00", (centre, _) => study.Rt60?.At(centre))}
            {Row("Reverberation time, measured (s)", "0.00", (_, band) => study.Scene.Room is null ? null : band.T30)}
            {Row("Early decay time EDT (s)", "0.00", (_, band) => study.Scene.Room is null ? null : band.Edt)}
            {Row("Strength G (dB)", "0.0", (_, band) => band.Strength)}
            {Row("Definition D50", "0.00", (_, band) => band.D50)}
            {Row("Clarity C50 (dB)", "0.0", (_, band) => band.C50)}
            {Row("Clarity C80 (dB)", "0.0", (_, band) => band.C80)}
            {Row("Direct to reverberant (dB)", "0.0", (_, band) => band.DirectToReverberant)}
            {Row("Interaural correlation, first 80 ms", "0.00", (_, band) => band.EarlyIacc)}
            {Row("Interaural correlation, later", "0.00", (_, band) => band.LateIacc)}
            </tbody></table></div>
            """;
    }

    private static string Player(SceneStudy study)
    {
        using var wav = new MemoryStream();
        new AudioClip(study.Excerpt, study.Scene.SampleRate).Write(wav, SampleEncoding.Pcm16, normalizePeak: -3);
        return Convert.ToBase64String(wav.ToArray());
    }
}
