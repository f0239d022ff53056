using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats;
using RenderFarm.Studio.Editing;
using RenderFarm.Studio.Scenes;

namespace RenderFarm.Studio.Tests.Editing;

public sealed class EditTests : IDisposable
{
    private const string OneSource = "duration: 1\nsources: [{signal: pink, position: [1, 1, 1]}]\n";

    private readonly OpenScene _scene = new();

    [Theory]
    [InlineData("position: [1.50, 2, 1.60]", "", "position: [2, 2, 1.60]")]
    [InlineData("position: [-0.5, 2, 1]", "", "position: [0, 2, 1]")]
    [InlineData("position: {azimuth: 90, distance: 0.5}", "", "position: {azimuth: 45, distance: 0.707}")]
    [InlineData("position: {distance: 2}", "", "position: {distance: 2.5}")]
    [InlineData("trajectory: {line: {from: [1, 0, 1], to: [4, 0, 1], speed: 1}}", "", "from: [1.5, 0, 1], to: [4.5, 0, 1]")]
    [InlineData("trajectory: {line: {from: [1, 0, 1], to: [4, 0, 1], speed: 1}}", ".trajectory.line.to", "[1, 0, 1], to: [4.5, 0, 1]")]
    [InlineData("trajectory: {circle: {center: [0, 0, 1], radius: 2, speed: 1}}", ".trajectory.circle", "radius: 2.5, speed: 1}")]
    [InlineData("trajectory: {spiral: {center: [0, 0, 1], radius: 2, turns: 1, speed: 1}}", "", "center: [0.5, 0, 1], radius: 2,")]
    public void A_move_keeps_the_form_in_which_the_place_is_stated(string place, string handle, string expected)
    {
        string text = $"duration: 1\nsources:\n  - signal: pink\n    {place}\n";

        Assert.Contains(expected, Move(text, $"sources[0]{handle}").Text);
    }

    [Theory]
    [InlineData("", "listener: {position: [0.5, 0, 1.6]}\n")]
    [InlineData("listener:  # me\n", "listener: {position: [0.5, 0, 1.6]}  # me\n")]
    [InlineData("listener: ~\n", "listener: {position: [0.5, 0, 1.6]}\n")]
    [InlineData("listener: {}\n", "listener: {position: [0.5, 0, 1.6]}\n")]
    [InlineData("listener:\n   hrtf: >-\n     kemar\n", "listener:\n   hrtf: >-\n     kemar\n   position: [0.5, 0, 1.6]\n")]
    public void A_listener_with_no_place_gets_one(string stated, string expected) =>
        Assert.Equal(OneSource + expected, Move(OneSource + stated, "listener").Text);

    [Fact]
    public void An_output_s_own_listener_can_be_moved() => Assert.EndsWith(
        "far: {layout: omni, listener: {position: [5.5, 0, 1]}}}",
        Move(OneSource + "outputs: {near: {}, far: {layout: omni, listener: {position: [5, 0, 1]}}}", "outputs.far.listener").Text);

    [Theory]
    [InlineData("{signal: pink, position: *here}", "{signal: pink, position: [1.5, 2, 1]}")]
    [InlineData("{<<: *first, gain: -3}", "{<<: *first, gain: -3, position: [1.5, 2, 1]}")]
    [InlineData("*first", "{signal: pink, position: [1.5, 2, 1]}")]
    public void What_comes_from_an_alias_moves_alone(string second, string expected)
    {
        const string Start = "duration: 1\nsources:\n- &first {signal: pink, position: &here [1, 2, 1]}\n- ";

        Assert.Equal(new EditedText(Start + expected, null), Move(Start + second, "sources[1]"));
    }

    [Fact]
    public void A_change_that_an_anchor_spreads_is_said_to()
    {
        const string Text = "duration: 1\nsources:\n- {signal: pink, position: &here [1, 2, 1]}\n- {signal: noise, position: *here}\n";
        EditedText edited = Move(Text, "sources[0]");
        InputException refusal =
            Assert.Throws<InputException>(() => _scene.Edit(Text, scene => PlacementEdits.Remove(scene, "sources[0]")));

        Assert.Equal(Text.Replace("[1, 2", "[1.5, 2"), edited.Text);
        Assert.Equal("Whatever takes this value from `*here` has changed with it.", edited.Note);
        Assert.Contains("nothing above is marked `&here`", refusal.Message);
    }

    [Fact]
    public void Turning_what_faces_forward_fixes_its_orientation_and_says_so()
    {
        const string Text =
            "duration: 1\nsources: [{signal: pink, orientation: forward, trajectory: {line: {from: [1, 0, 1], to: [4, 0, 1], speed: 1}}}]";
        EditedText edited = _scene.Edit(Text, scene => PlacementEdits.Turn(scene, "sources[0]", 45, null));

        Assert.Equal(Text.Replace("forward", "{yaw: 45}"), edited.Text);
        Assert.Contains("no longer faces the way of travel", edited.Note);
    }

    [Fact]
    public void A_listener_that_a_track_only_turns_can_be_moved_again_and_again()
    {
        _scene.Folder.Write("head.csv", "t,yaw\n0,0\n1,90\n");
        const string Text = OneSource + "room: {shoebox: [6, 5, 3]}\nlistener: {position: [2, 2, 1], trajectory: {file: head.csv}}";

        string moved = Move(Move(Text, "listener").Text, "listener").Text;

        Assert.Equal(Text.Replace("[2, 2, 1]", "[3, 2, 1]"), moved);
        Assert.Equal(new Vec3(3, 2, 1), _scene.Load(moved).Scene.Listener.Placement.Trajectory.At(0).Position);
    }

    [Fact]
    public void A_track_from_a_file_is_refused_with_the_file_s_name()
    {
        _scene.Folder.Write("walk.csv", "t,x,y,z,yaw\n0,1,1,1,0\n1,2,1,1,90\n");
        const string Text = "duration: 1\nsources: [{name: walker, signal: pink, trajectory: {file: walk.csv}}]";

        Assert.Equal(
            "`walker` follows the track in walk.csv, so it cannot be dragged; edit that file.",
            Assert.Throws<InputException>(() => Move(Text, "sources[0]")).Message);
        Assert.Equal(
            "The track in walk.csv turns `walker`; edit that file.",
            Assert.Throws<InputException>(() => _scene.Edit(Text, scene => PlacementEdits.Turn(scene, "sources[0]", 5, null))).Message);
    }

    [Theory]
    [InlineData("", "material floor", "carpet", ", materials: {floor: carpet}")]
    [InlineData(", materials: 0.3", "material floor", "carpet", ", materials: {default: 0.3, floor: carpet}")]
    [InlineData(", materials: 0.3", "material default", "brick", ", materials: brick")]
    [InlineData(", materials: {Floor: wood}", "material floor", "", "")]
    [InlineData(", materials: {absorption: 0.3, scattering: 0.6}", "material default", "wood",
        ", materials: {absorption: wood, scattering: 0.6}")]
    public void A_material_changes_only_its_own_surfaces(string before, string id, string value, string after)
    {
        static string Room(string materials) => $"room: {{shoebox: [5, 4, 3]{materials}}}\n{OneSource}";

        Assert.Equal(Room(after), _scene.Edit(Room(before), scene => Choices.Choose(scene, id, value)).Text);
    }

    [Fact]
    public void A_mesh_s_surface_named_after_a_material_keeps_the_one_that_was_stated_for_all()
    {
        _scene.Folder.Write("hall.obj", Obj.Box(0, 0, 5, 4, 0, 3, "glass"));
        const string Text = $"room: {{mesh: hall.obj, materials: 0.3}}\n{OneSource}";

        Assert.Contains(
            "materials: {default: 0.3, glass: 0.3, floor: carpet}",
            _scene.Edit(Text, scene => Choices.Choose(scene, "material floor", "carpet")).Text);
    }

    [Fact]
    public void A_new_source_is_in_the_room_apart_from_the_others_and_ends()
    {
        string text = "room: {shoebox: [3, 3, 2.5], reverb: {type: none}}\nsources:\n  - signal: impulse\n    position: [1, 1, 1]\n";
        for (int count = 0; count < 5; count++)
        {
            text = _scene.Edit(text, scene => NewSource.Add(scene, "", "pink")).Text;
        }

        LoadedScene loaded = _scene.Load(text);
        Assert.Equal(6, loaded.Scene.Sources.DistinctBy(source => source.Placement.Trajectory.At(0).Position).Count());
        Assert.Contains("\n  - signal: {type: pink, duration: 5}\n    position: [", text);
    }

    public void Dispose() => _scene.Dispose();

    private EditedText Move(string text, string target) =>
        _scene.Edit(text, scene => PlacementEdits.Move(scene, target, new Vec3(0.5, 0, 0)));
}
