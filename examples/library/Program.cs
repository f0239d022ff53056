// Builds a scene in code and renders it: a tone that walks past the listener in a wooden room.
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Heads;
using RenderFarm.Jobs;

var box = new Shoebox(new Vec3(8, 6, 3));
var walk = new LineTrajectory(from: new Vec3(6, 5, 1.6), to: new Vec3(6, 1, 1.6), speed: 1);
var scene = new Scene
{
    Duration = 5,
    Room = new Room(box, [.. box.Surfaces.Select(_ => Materials.BuiltIn["wood-panel"])]) { Tail = new Tail(BandCurve.Flat(0.6)) },
    Listener = new Listener(new Placement(new FixedPosition(new Vec3(4, 3, 1.6))), new Head(HrirSets.Kemar, Equalize: true)),
    Sources = [new Source("tone", TestSignals.Sine(48000, 4 * 48000, frequency: 440), new Placement(walk)) { Gain = -6 }],
};

LocalRenderer.RenderToFile(scene, "walk.wav");

HeardPath direct = new PathTable(scene).At(scene.Sources[0], time: 1)[0];
Console.WriteLine($"Wrote walk.wav. After a second the tone is {direct.Distance:0.0} m away, {direct.Direction.Azimuth:0}° to the left.");
