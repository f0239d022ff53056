using System.Text;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Tests.Meshes;
using RenderFarm.Formats.Tracks;

namespace RenderFarm.Formats.Tests.Tracks;

/// <summary>In each file a head goes from (1, 2, 3) to (2, 2, 3) in half a second, and turns a quarter to the left.</summary>
public class TrackerExportTests
{
    public const string Motive = """
        Format Version,1.23,Take Name,walk,Export Frame Rate,4.000000,Rotation Type,Quaternion,Length Units,Centimeters

        ,Type,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Marker,Marker,Marker
        ,Name,head,head,head,head,head,head,head,head,Unlabeled 7,Unlabeled 7,Unlabeled 7
        ,ID,1,1,1,1,1,1,1,1,2,2,2
        ,,Rotation,Rotation,Rotation,Rotation,Position,Position,Position,Mean Marker Error,Position,Position,Position
        Frame,Time (Seconds),X,Y,Z,W,X,Y,Z,,X,Y,Z
        8,2.000000,0,0,0,1,100,300,-200,0.1,,,
        9,2.250000,,,,,,,,,5,6,7
        10,2.500000,0,0.7071068,0,0.7071068,200,300,-200,0.1,5,6,7
        """;

    public const string Vicon = """
        Devices
        1000
        ,,Plate,,
        Frame,Sub Frame,Fx,Fy,Fz
        ,,N,N,N
        11,0,1,2,3

        Segments
        4
        ,,Walker:Head,,,,,
        Frame,Sub Frame,RX,RY,RZ,TX,TY,TZ
        ,,deg,deg,deg,mm,mm,mm
        11,0,0,0,0,1000,2000,3000
        12,0,,,,,,
        13,0,0,0,90,2000,2000,3000

        Trajectories
        4
        ,,Walker:Nose,,,Walker:Heel,,
        Frame,Sub Frame,X,Y,Z,X,Y,Z
        ,,mm,mm,mm,mm,mm,mm
        11,0,1,2,3,4000,5000,6000
        """;

    [Theory]
    [InlineData(Motive)]
    [InlineData(Vicon)]
    public void The_only_rigid_body_is_followed_across_a_gap(string text)
    {
        Track track = Read(Encoding.UTF8.GetBytes(text), new());

        RequireTheWalk(track);
        Assert.Collection(
            track.Warnings,
            others => Assert.Contains("is followed, and these are not", others),
            gap => Assert.Contains("lost in 1 of 3 frames. Gaps of up to 0.5 s", gap),
            facing => Assert.Contains("`bodyAxes: [forward, ", facing));
    }

    [Fact]
    public void A_marker_is_chosen_by_its_name()
    {
        byte[] vicon = Encoding.UTF8.GetBytes(Vicon);
        byte[] markersOnly = Encoding.UTF8.GetBytes(Vicon[Vicon.IndexOf("Trajectories", StringComparison.Ordinal)..]);

        Assert.Equal([new(0, new Vec3(4, 5, 6), null)], Read(vicon, new(Body: "heel")).Points);
        Assert.Contains("did you mean `Walker:Heel`?", Assert.Throws<InputException>(() => Read(vicon, new(Body: "Walker:Hel"))).Message);
        Assert.Contains("`Walker:Nose`, `Walker:Heel`; beside", Assert.Throws<InputException>(() => Read(markersOnly, new())).Message);
    }

    [Theory]
    [InlineData("LINEAR")]
    [InlineData("CUBICSPLINE")]
    public void An_animated_node_is_carried_by_its_parent(string interpolation)
    {
        // The tangents give the same steady travel as the straight line.
        float[] places = interpolation == "LINEAR" ? [0, 0, 0, 0.5f, 0, 0] : [1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0.5f, 0, 0, 1, 0, 0];
        GltfBuilder gltf = new GltfBuilder().Accessor<float>("SCALAR", [0, 0.5f]).Accessor("VEC3", places)
            .Accessor<float>("VEC4", [0, 0, 0, 1, 0, 0.7071068f, 0, 0.7071068f])
            .With($$$"""
                'nodes': [{'translation': [1, 3, -2], 'scale': [2, 2, 2], 'children': [1]}, {'name': 'head'}],
                'animations': [{
                  'samplers': [{'input': 2, 'output': 3, 'interpolation': '{{{interpolation}}}'}, {'input': 2, 'output': 4}],
                  'channels': [
                    {'sampler': 0, 'target': {'node': 1, 'path': 'translation'}}, {'sampler': 1, 'target': {'node': 1, 'path': 'rotation'}}]
                }]
                """);

        foreach (Track track in new[] { Read(gltf.Glb(), new()), Read(Encoding.UTF8.GetBytes(gltf.Gltf()), new(Body: "head")) })
        {
            RequireTheWalk(track);
            Assert.All(track.Points, point => Poses.Near(new Vec3(1 + (2 * point.Time), 2, 3), point.Position));
            Assert.All(track.Points, point => Poses.Same(Orientation.FromAngles(180 * point.Time, 0, 0), point));
            Assert.Empty(track.Warnings);
        }
    }

    [Fact]
    public void A_camera_looks_along_its_own_negative_z()
    {
        Track track = Read(new GltfBuilder().With("'nodes': [{'name': 'eye', 'camera': 0}]").Glb(), new(Body: "eye"));

        Poses.Same(Orientation.FromAngles(90, 0, 0), Assert.Single(track.Points));
        Assert.Contains("is not animated", Assert.Single(track.Warnings));
    }

    private static void RequireTheWalk(Track track)
    {
        Assert.Equal((0, 0.5), (track.Points[0].Time, track.Points[^1].Time));
        Poses.Near(new Vec3(1, 2, 3), track.Points[0].Position);
        Poses.Near(new Vec3(2, 2, 3), track.Points[^1].Position);
        Poses.Same(Orientation.Ahead, track.Points[0]);
        Poses.Same(Orientation.FromAngles(90, 0, 0), track.Points[^1]);
    }

    private static Track Read(byte[] content, TrackSettings settings) => TrackReader.Read("take", _ => content, settings);
}
