using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Tests;

/// <summary>What a scene makes of a model: its materials, and its warnings.</summary>
public class MeshSceneTests
{
    private const string Listener = "listener: {position: [4, 2, 1.6]}";

    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData("g stage\nusemtl oak", "{oak: 0.7, stage: 0.6, floor: 0.5}", "0.7")]
    [InlineData("g stage\nusemtl oak", "{stage: 0.6, floor: 0.5}", "0.6")]
    [InlineData("o Stage\ng planks", "{stage: 0.6, floor: 0.5}", "0.6")]
    [InlineData("g stage\nusemtl wool-carpet", "{stage: 0.6}", "0.6")]
    [InlineData("usemtl wool-carpet", "{floor: 0.5}", "wool-carpet")]
    [InlineData("usemtl plaster", "{floor: 0.5}", "0.5")]
    [InlineData("usemtl plaster", "{default: 0.5}", "0.5")]
    [InlineData("usemtl Plaster.001", "{walls: 0.5}", "plaster")]
    [InlineData("g wool-carpet", "{floor: 0.5}", "0.5")]
    [InlineData("g wool_carpet", "{walls: 0.5}", "wool-carpet")]
    [InlineData("g walls", "{walls: 0.5, default: 0.3}", "0.3")]
    public void A_floor_takes_its_material_by_rank(string names, string materials, string expected)
    {
        Room room = Read($"{names}\n{Obj.Box(0, 0, 6, 4, 0, 3)}", $"materials: {materials}").Room!;

        Assert.Equal(
            Materials.BuiltIn.GetValueOrDefault(expected)?.At(1000) ?? double.Parse(expected, provider: null),
            room.Absorption[room.Shape.Surfaces.ToList().FindIndex(surface => surface.Kind == "floor")].At(1000));
    }

    [Fact]
    public void A_name_in_another_room_of_the_file_is_a_key_and_a_misspelt_one_is_not()
    {
        string rooms = Obj.Box(0, 0, 6, 4, 0, 3, "kitchen") + Obj.Box(7, 0, 20, 9, 0, 3, "garage");

        Assert.Equal(72, Read(rooms, "materials: {kitchen: 0.1, garage: 0.5}").Room!.Shape.Volume, 1e-9);
        Assert.Contains("did you mean `garage`?", Assert.Throws<InputException>(() => Read(rooms, "materials: {garag: 0.5}")).Message);
    }

    [Fact]
    public void A_source_that_is_sealed_off_is_silent_and_draws_a_warning()
    {
        Scene scene = Read(Obj.Box(0, 0, 6, 4, 0, 3) + Obj.Box(6.2, 0, 9, 4, 0, 3), source: "position: [7, 1, 1]");

        Assert.StartsWith(
            "scene.yaml:5: sources[0].position: no sound can reach the listener from source `impulse` at [7, 1, 1]",
            Assert.Single(_warnings));
        Assert.Equal(0, Measure.Energy(Renderer.For(scene).RenderAll(TestContext.Current.CancellationToken)[0]));
    }

    [Fact]
    public void A_listener_may_not_walk_through_the_wall_of_a_closed_model() => Assert.Contains(
        "the listener leaves the room at 0.1 s",
        Assert.Throws<InputException>(() => Read(
            Obj.Box(0, 0, 6, 4, 0, 3), listener: "listener: {trajectory: {line: {from: [5, 2, 1], to: [8, 2, 1], speed: 10}}}")).Message);

    [Theory]
    [InlineData("", 600, 400, 300, "", "probably not in metres; write `mesh: {file: ..., scale: 0.001}`")]
    [InlineData("# File units = inches", 60, 40, 30, "", "scale: 0.0254")]
    [InlineData("", 12, 3, 8, "", "may lie on its side; write `mesh: {file: ..., up: z}`")]
    [InlineData("", 600, 400, 300, ", scale: 1", null)]
    [InlineData("", 12, 3, 8, ", up: y", null)]
    [InlineData("", 50, 20, 18, "", null)]
    [InlineData("", 30, 2.1, 3, "", null)]
    [InlineData("", 6, -4, 3, "", "the listener at [4, 2, 1.6] is outside the model")]
    public void A_doubtful_size_or_attitude_draws_a_warning_unless_it_is_stated(
        string comment, double x, double y, double z, string keys, string? warning)
    {
        Read($"{comment}\n{Obj.Box(0, 0, x, y, 0, z)}", mesh: keys);

        Assert.Equal(warning is null ? 0 : 1, _warnings.Count);
        Assert.All(_warnings, said => Assert.Contains(warning!, said));
    }

    [Fact]
    public void A_floor_that_stands_upright_draws_a_warning()
    {
        Read(Obj.Box(0, 0, 6, 4, 0, 3) + "usemtl Floor_tiles\nf 1 2 6 5\n");

        Assert.Contains("lies on its side; write `mesh: {file: ..., up: z}`", Assert.Single(_warnings));
    }

    private Scene Read(string obj, string room = "", string mesh = "", string listener = Listener, string source = "position: [1, 1, 1]") =>
        SceneReader.Read(
            $$"""
            duration: 0.3
            output: {layout: omni}
            room: {mesh: {file: m.obj{{mesh}} }, {{room}} }
            {{listener}}
            sources: [{signal: impulse, {{source}} }]
            """,
            "scene.yaml",
            new MemoryFiles().With("m.obj", obj),
            _warnings.Add);
}
