using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Editing;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Tests.Text;

/// <summary>One scene, written in many styles: an edit must mean the same in each, and leave all else as it is.</summary>
public sealed partial class VariedStyleTests : IDisposable
{
    private const string Plain = """
        duration: 2
        room:
          shoebox: [9, 7, 3]
          reverb: {type: none}
          materials: {walls: wood, floor: [0.1, 0.2, 0.3, 0.3, 0.4, 0.4], ceiling: {absorption: 0.3, scattering: 0.5}}
        listener: {position: [4.00, 3.5, 1.60], hrtf: {set: kemar, nearField: true}}
        sources:
          - {name: "Zoë #1 😀", signal: pink, position: [2, 2, 1.5], orientation: {yaw: 10, roll: 5}}
          - name: walker
            signal: {type: sine}
            trajectory:
              keyframes: [{time: 0, position: [1, 1, 1]}, {time: 1, position: [2, 1, 1]}, {time: 2, position: [3, 2, 1]}]
          - {signal: noise, trajectory: {circle: {center: [5, 4, 1], radius: 1, speed: 1}}}
        """;

    /// <summary>Each with whether it takes a value away, and so any comments within that value.</summary>
    private static readonly (Func<LoadedScene, Edit> Make, bool Removes)[] Edits =
    [
        (scene => PlacementEdits.Move(scene, "listener", new Vec3(0.25, 0, 0)), false),
        (scene => PlacementEdits.Move(scene, "sources[1]", new Vec3(1, 0.5, 0)), false),
        (scene => PlacementEdits.Move(scene, "sources[2].trajectory.circle", new Vec3(0, 1, 0)), false),
        (scene => PlacementEdits.Turn(scene, "listener", 30, null), false),
        (scene => PlacementEdits.Turn(scene, "sources[0]", -20, 15), false),
        (scene => PlacementEdits.Turn(scene, "sources[1].trajectory.keyframes[1]", 90, null), false),
        (scene => PlacementEdits.AddKeyframe(scene, "sources[1]", 0.5), false),
        (scene => PlacementEdits.AddKeyframe(scene, "sources[1]", -1), false),
        (scene => PlacementEdits.AddKeyframe(scene, "sources[1]", 3), false),
        (scene => NewSource.Add(scene, "a: \"b\" # \\ 😀", "clicks"), false),
        (scene => Choices.Choose(scene, "material floor", "carpet"), false),
        (scene => Choices.Choose(scene, "material ceiling", "plaster"), false),
        (scene => Choices.Choose(scene, "material wall2", "glass"), false),
        (scene => Choices.Choose(scene, "directivity sources[1]", "voice"), false),
        (scene => Choices.Choose(scene, "head", ""), false),
        (scene => Choices.Choose(scene, "material walls", ""), false),
        (scene => PlacementEdits.AddKeyframe(scene, "sources[0]", 1), true),
        (scene => PlacementEdits.Remove(scene, "sources[0]"), true),
        (scene => PlacementEdits.Remove(scene, "sources[2]"), true),
        (scene => PlacementEdits.Remove(scene, "sources[1].trajectory.keyframes[1]"), true),
    ];

    private readonly OpenScene _scene = new();

    [GeneratedRegex(@"note[0-9]+\. \[é, ""😀"": \{")]
    private static partial Regex Comment { get; }

    [Fact]
    public void An_edit_means_the_same_in_every_style_and_keeps_the_comments()
    {
        Element[] expected = [.. Edits.Select(edit => Parse(_scene.Edit(Plain, edit.Make).Text))];
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[0, Edits.Length - 1]).Holds(400, test =>
        {
            (int seed, int index) = test;
            string before = DocumentStyler.Write(Parse(Plain), seed);
            LoadedScene loaded = _scene.Load(before);
            EditedText edited = Edits[index].Make(loaded).ApplyTo(loaded);

            Assert.True(Elements.AreEqual(expected[index], Parse(edited.Text)), edited.Text);
            Assert.Null(edited.Note);
            IEnumerable<string> kept = CommentsOf(edited.Text);
            Assert.Equal(Edits[index].Removes ? CommentsOf(before).Intersect(kept) : CommentsOf(before), kept);
            if (seed % 3 == 0)
            {
                JsonDocument.Parse(edited.Text, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }).Dispose();
            }
        });
    }

    [Fact]
    public void A_move_changes_the_digits_of_one_number_and_no_other_character() => Gen.Int[0, 1_000_000].Holds(60, seed =>
    {
        string before = DocumentStyler.Write(Parse(Plain), seed);

        Assert.Equal(before.Replace("4.00", "4.25"), _scene.Edit(before, Edits[0].Make).Text);
    });

    [Fact]
    public void A_new_source_only_adds_characters() => Gen.Int[0, 1_000_000].Holds(60, seed =>
    {
        string before = DocumentStyler.Write(Parse(Plain), seed);
        string after = _scene.Edit(before, scene => NewSource.Add(scene, "", "pink")).Text;

        int matched = after.Aggregate(0, (count, c) => count < before.Length && before[count] == c ? count + 1 : count);
        Assert.Equal(before.Length, matched);
        Assert.InRange(after.Length - before.Length, 30, 80);
    });

    public void Dispose() => _scene.Dispose();

    private static Element Parse(string text) => DocumentParser.Parse(text, "scene.yaml");

    private static IEnumerable<string> CommentsOf(string text) => Comment.Matches(text).Select(match => match.Value);
}
