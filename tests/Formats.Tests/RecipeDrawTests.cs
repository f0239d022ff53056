using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using RenderFarm.Formats.Recipes;

namespace RenderFarm.Formats.Tests;

public sealed class RecipeDrawTests
{
    private const int Clips = 400;

    /// <summary>Kolmogorov's bound, which fair draws exceed once in a thousand seeds.</summary>
    private static readonly double MaxDistance = 1.95 / Math.Sqrt(Clips);

    [Fact]
    public void Numbers_follow_their_distributions()
    {
        JsonNode[] sources = [.. Drawn("""
            sources:
              - signal: {type: sine, frequency: {integer: [500, 502]}}
                gain: {normal: [-9, 3]}
                start: {choice: [0, {uniform: [1, 2]}]}
                position: [{uniform: [2, 6]}, 0, 0]
            """).Select(scene => scene["sources"]![0]!)];

        Assert.InRange(Distance(sources.Select(source => (Number(source["position"]![0]) - 2) / 4)), 0, MaxDistance);
        Assert.InRange(Distance(sources.Select(source => Normal.CDF(-9, 3, Number(source["gain"])))), 0, MaxDistance);
        Assert.Equal([500, 501, 502], sources.Select(source => Number(source["signal"]!["frequency"])).Distinct().Order());
        Assert.Equal(0.5, sources.Count(source => Number(source["start"]) == 0) / (double)Clips, MaxDistance);
    }

    [Fact]
    public void Places_are_even_over_an_L_shaped_room_and_keep_their_margin_at_its_inner_corner()
    {
        (double X, double Y)[] places = [.. Drawn("""
            room: {floorPlan: [[0, 0], [8, 0], [8, 4], [4, 4], [4, 8], [0, 8]], height: 3, reflectionOrder: 0, reverb: {type: none}}
            listener: {position: [0.2, 0.2, 0.2]}
            sources: [{signal: noise, position: {anywhere: {margin: 1}}}]
            """).Select(scene => scene["sources"]![0]!["position"]!).Select(place => (Number(place[0]), Number(place[1])))];

        // Each arm has 3 by 2 m beyond the corner, of 20 square metres and a sliver.
        Assert.All(places, place => Assert.InRange(double.Hypot(Math.Max(4 - place.X, 0), Math.Max(4 - place.Y, 0)), 1, 5));
        Assert.Equal(6 / (21 - (Math.PI / 4)), places.Count(place => place.X > 4) / (double)Clips, MaxDistance);
        Assert.Equal(6 / (21 - (Math.PI / 4)), places.Count(place => place.Y > 4) / (double)Clips, MaxDistance);
    }

    [Fact]
    public void Repeats_keep_to_their_overlap_and_their_number_stays_fair()
    {
        double[][] starts = [.. Drawn("""
            sources:
              - repeat: {integer: [2, 5]}
                overlap: 1
                signal: {type: noise, duration: 0.1}
                start: {uniform: [0, 1.5]}
                position: [1, 0, 0]
            """).Select(scene => scene["sources"]!.AsArray().Select(source => Number(source!["start"])).Order().ToArray())];

        Assert.InRange(starts.Min(own => own.Zip(own[1..], (earlier, later) => later - earlier).Min()), 0.1 - 1e-9, 0.11);
        Assert.Equal(0.25, starts.Count(own => own.Length == 5) / (double)Clips, MaxDistance);
    }

    private static IEnumerable<JsonNode> Drawn(string scene)
    {
        Recipe recipe = Recipe.TryRead($"count: {Clips}\nscene:\n  duration: 3\n  {scene.ReplaceLineEndings("\n  ")}", "recipe.yaml")!;
        var drawer = new ClipDrawer(recipe, Corpus.List(recipe, "."));
        return Enumerable.Range(0, Clips).Select(index => drawer.Draw(index, new MemoryFiles()).Document);
    }

    private static double Number(JsonNode? node) => JsonNode.Parse(node!.ToJsonString())!.GetValue<double>();

    /// <summary>The most by which their distribution differs from the uniform one on 0 to 1.</summary>
    private static double Distance(IEnumerable<double> values) =>
        values.Order().Select((value, i) => Math.Abs(value - ((i + 0.5) / Clips))).Max();
}
