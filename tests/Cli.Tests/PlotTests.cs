using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Scenes;
using RenderFarm.Reports.Heads;
using RenderFarm.Reports.Scenes;

namespace RenderFarm.Cli.Tests;

public sealed partial class PlotTests
{
    private static readonly HrirSet Small = HrirThinning.Spread(HrirSets.Kemar, 30);

    [GeneratedRegex("<svg.*?</svg>")]
    private static partial Regex Picture { get; }

    [Fact]
    public void The_plan_shows_which_way_the_listener_faces_and_the_source_travels()
    {
        var walk = new LineTrajectory(new Vec3(4, 3, 0), new Vec3(-4, 3, 0), speed: 16);
        var facingLeft = OrientationTrack.Fixed(Orientation.FromAngles(90, 0, 0));
        XElement plan = Pictures(new Scene
        {
            SampleRate = 16000,
            Duration = 0.5,
            Listener = new Listener(new Placement(new FixedPosition(Vec3.Zero), facingLeft), new Head(Small, Equalize: false)),
            Sources = [new Source("walker", TestSignals.Noise(16000, 8000, 1), new Placement(walk))],
        })[0];

        // In a picture, y runs down.
        Assert.Equal([(0, -1)], Arrowheads(plan, "black"));
        Assert.Equal(Enumerable.Repeat((-1, 0), 6), Arrowheads(plan, "rgb(194,51,127)"));
    }

    [Fact]
    public void Every_order_that_a_scene_can_ask_for_has_a_colour_of_its_own()
    {
        OxyColor[] colours = [.. Enumerable.Range(0, SceneLimits.ReflectionOrder + 1).Select(OrderColours.Of)];
        double Closest(OxyColor[] some) => some.SelectMany((a, i) => some[..i].Select(b => new Vec3(a.R - b.R, a.G - b.G, a.B - b.B)))
            .Min(difference => difference.Length);

        // In steps of red, green and blue. Two shades of orange are about 65 apart.
        Assert.InRange(Closest(colours[..7]), 75, 442);
        Assert.InRange(Closest(colours), 40, 442);
    }

    [Fact]
    public void A_set_is_drawn_for_each_ear_round_the_ring_and_in_the_median_plane()
    {
        // With the right ear turned down, its pictures cannot be the left ear's.
        HrirSet lopsided =
            Small.With(Small.Pairs.Select(pair => pair with { Right = new Hrir([.. pair.Right.Taps.Select(tap => tap / 4)]) }));
        XElement svg = XElement.Parse(SetPlot.Svg(lopsided, "lopsided", 0));
        string[] pictures = [.. svg.Elements().Where(panel => panel.Value.Contains(" ear", StringComparison.Ordinal))
            .Select(panel => panel.Descendants().Attributes("href").FirstOrDefault()?.Value).OfType<string>()];

        Assert.Contains("lopsided: right ear at 0° elevation", svg.Value);
        Assert.Contains("Right ear in the median plane", svg.Value);
        Assert.Equal(6, pictures.Distinct().Count());
    }

    [Fact]
    public async Task The_plot_of_a_comparison_states_the_error_that_the_command_prints()
    {
        using var folder = new TempFolder();
        HrirSets.Write(Small, folder["all"]);
        HrirSets.Write(HrirThinning.Spread(Small, 12), folder["a&b"]);
        const string Call = "hrtf compare all a&b --interpolation nearest --plot over.svg --json";
        Outcome outcome = await Executable.RunAsync(folder, Call.Split(' '));
        double spectral = JsonElement.Parse(outcome.Output)[0].GetProperty("spectral").GetDouble();
        string text = XElement.Load(folder["over.svg"]).Value;

        Assert.Contains($"Spectral error over 18 directions: {spectral:0.00} dB", text);
        Assert.Contains("a&b (nearest)", text);
    }

    private static XElement[] Pictures(Scene scene)
    {
        string html = SceneReport.Html(scene, "scene", scene.Sources[0], 0, TestContext.Current.CancellationToken);
        return [.. Picture.Matches(html).Select(match => XElement.Parse(match.Value))];
    }

    /// <summary>The way that each arrowhead of a colour points. Its tip is the second of its corners.</summary>
    private static IEnumerable<(int X, int Y)> Arrowheads(XElement picture, string colour) =>
        from polygon in picture.Descendants(picture.Name.Namespace + "polygon")
        where polygon.Attribute("style")!.Value.Contains($"fill:{colour}", StringComparison.Ordinal)
        let numbers = polygon.Attribute("points")!.Value.Split(' ', ',')
        let at = Array.ConvertAll(numbers, text => double.Parse(text, CultureInfo.InvariantCulture))
        select (Math.Sign(Math.Round(at[2] - ((at[0] + at[4]) / 2))), Math.Sign(Math.Round(at[3] - ((at[1] + at[5]) / 2))));
}
