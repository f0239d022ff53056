using System.Numerics;
using System.Text;
using CsCheck;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Tracks;

namespace RenderFarm.Formats.Tests.Tracks;

public class PlainTrackTests
{
    [Theory]
    [InlineData("time,x,y,z\n0,1.5,-2,0.25\n0.5,3,4,1\n")]
    [InlineData("0,1.5,-2,0.25\r\n0.5,3,4,1")]
    [InlineData("Time;X;Y;Z\n0;1,5;-2;0,25\n0,5;3;4;1\n")]
    [InlineData("t\tx\ty\tz\n0\t1,5\t-2\t0,25\n0,5\t3\t4\t1\n")]
    [InlineData("# t (s) x (m) y (m) z (m)\n  0   1.5 -2  0.25\n# a note\n0.5 3 4 1\n")]
    [InlineData("0 1,5 -2 0,25\n0,5 3 4 1\n")]
    [InlineData("Take 3, 21 May\n\n\"z\", \"label\", \"time\", \"x\", \"y\"\n0.25, \"a, b\", 0, 1.5, -2\n,,,,\n1, c, 0.5, 3, 4\n\n")]
    [InlineData("Take 3\n0,1.5,-2,0.25\n0.5,3,4,1\n")]
    [InlineData("time [ms],x_cm,y (mm),z/m\n0,150,\u22122000,0.25\n500,3e2,4000,1\n")]
    public void A_track_reads_the_same_however_it_was_saved(string text)
    {
        Encoding[] encodings = [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        foreach (Encoding encoding in encodings)
        {
            Assert.Equal(
                [new(0, new Vec3(1.5, -2, 0.25), null), new(0.5, new Vec3(3, 4, 1), null)],
                TrackReader.Read("track.csv", _ => [.. encoding.GetPreamble(), .. encoding.GetBytes(text)], new()).Points);
        }
    }

    [Theory]
    [InlineData("0,0,0,0,90,0,10")]
    [InlineData("t,x,y,z,roll,yaw\n0,0,0,0,10,90")]
    public void Angles_turn_the_head(string text) =>
        Assert.Equal(Orientation.FromAngles(90, 0, 10), Assert.Single(Read(text).Points).Orientation);

    [Theory]
    [InlineData("time,x,y,z\n0,1,2,3\n\n1,1,two,3", "track.csv:4: y is `two`")]
    [InlineData("time,x,y,z\n0,1,2,3\n1,1,2", "track.csv:3: there is no value for z")]
    [InlineData("time,x,y,z\n1,1,2,3\n1,1,2,3", "track.csv:3: time 1 does not come after 1")]
    [InlineData("time,x,y\n0,1,2", "track.csv:1: no column is called z")]
    [InlineData("frame,east,north,up\n0,1,2,3", "track.csv:1: no column is called x")]
    [InlineData("time,x (furlongs),y,z\n0,1,2,3", "track.csv:1: the unit of `x (furlongs)` is not known")]
    [InlineData("time,x,y,z\n0,NaN,2,3", "track.csv:2: x is `NaN`")]
    [InlineData("time,x,y,z\n0,1,2,3\n90000,1,2,3", "track.csv:3: time 90000 is over a day")]
    [InlineData("frame,x,y,z\n1,1,2,3", "track.csv:1: it counts frames; beside `file`, give their rate")]
    [InlineData("t,qw,qx,qy,qz\n0,1,0,0,0\n1,0,0,0,0", "track.csv:3: the quaternion's length is 0")]
    [InlineData("0,8,1,40,-16\n1,8,1,43,-16\n2,8,1,46,-16\n3,8,1,49,-16", "track.csv:1: this looks like DCASE metadata")]
    [InlineData("5,2,0,-7,3,250\n5,9,1,4,0,110\n6,2,0,-7,3,250\n6,9,1,4,0,110", "track.csv:1: this looks like DCASE metadata")]
    [InlineData("time,x,y,z\n0,1,5,2,5,3,5", "track.csv:2: this row has 7 values and the header 4")]
    [InlineData("time,x,y,z\n0,oops,bad,3\n1,1,2,3", "track.csv:2: x is `oops`")]
    [InlineData("time,x,y,z\n0,1,2,3\n#N/A,1,2,3", "track.csv:3: time is `#N/A`")]
    [InlineData("time,x,y,z\n#DIV/0!,1,2,3\n1,1,2,3", "track.csv:2: time is `#DIV/0!`")]
    [InlineData("time,x,y,z\nn/a,n/a,n/a,3\n1,1,2,3", "track.csv:2: time is `n/a`")]
    [InlineData("```csv\ntime,x,y,z\n0,1,2,3\n```", "track.csv:4: this is a Markdown fence")]
    [InlineData("time,x,y,z\n", "track.csv: there are no rows")]
    public void A_mistake_is_named_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("t,x,y,z,qw,qx,qy,qz", "w,x,y,z")]
    [InlineData("t,x,y,z,quat_x,quat_y,quat_z,quat_w", "x,y,z,w")]
    [InlineData("t,x,y,z,Rotation.Z,Rotation.W,Rotation.X,Rotation.Y", "z,w,x,y")]
    public void A_quaternion_of_either_sign_is_the_turn_that_its_angles_give(string header, string order) =>
        Gen.Select(Property.Between(-180, 180), Property.Between(-90, 90), Property.Between(-180, 180), Gen.Bool).Holds(200, drawn =>
        {
            (double yaw, double pitch, double roll, bool isNegated) = drawn;
            Quaternion q = About(Vector3.UnitZ, yaw) * About(Vector3.UnitY, -pitch) * About(Vector3.UnitX, roll) * (isNegated ? -1 : 1);
            Track track = Read($"{header}\n0,0,0,0,{string.Join(',', order.Split(',').Select(part => q["xyzw".IndexOf(part[0])]))}");

            Poses.Same(Orientation.FromAngles(yaw, pitch, roll), track.Points[0]);
            Assert.Empty(track.Warnings);
        });

    [Theory]
    [InlineData("t,x,y,z,RotX,RotY,RotZ\n0,0,0,0,0,0,50", null, 50, 0, 0)]
    [InlineData("t,x,y,z,RotZ (rad)\n0,0,0,0,1.5707963", null, 90, 0, 0)]
    [InlineData("t,x,y,z,rx,ry,rz\n0,0,0,0,10,20,30", "xyz", 30, -20, 10)]
    [InlineData("t,x,y,z,rx,ry,rz\n0,0,0,0,90,0,90", "zyx", 0, 90, 90)]
    [InlineData("t,x,y,z,rx,ry,rz\n0,0,0,0,69.28203,69.28203,69.28203", "helical", 90, 0, 90)]
    public void Rotations_about_the_axes_combine_as_stated(string text, string? kind, double yaw, double pitch, double roll)
    {
        Track track = Read(text, new(Rotation: kind));

        Poses.Same(Orientation.FromAngles(yaw, pitch, roll), track.Points[0]);
        Assert.Empty(track.Warnings);
    }

    [Theory]
    [InlineData("time,x,y,z\n1700000000.25,0,0,0\n1700000000.75,1,0,0", null)]
    [InlineData("time,x,y,z\n1700000000250,0,0,0\n1700000000750,1,0,0", null)]
    [InlineData("timestamp,x,y,z\n1700000000250000000,0,0,0\n1700000000750000000,1,0,0", null)]
    [InlineData("time (ms),x,y,z\n93684250,0,0,0\n93684750,1,0,0", null)]
    [InlineData("Frame,x,y,z\n301,0,0,0\n313,1,0,0", 24.0)]
    public void Clocks_and_frames_count_from_the_first_row(string text, double? rate)
    {
        Track track = Read(text, new(Rate: rate));

        Assert.Equal([0, 0.5], track.Points.Select(point => Math.Round(point.Time, 6)));
        Assert.Empty(track.Warnings);
    }

    [Theory]
    [InlineData("t,x,y,z,speed,label\n0,1,2,3,4,a", "track.csv:1: these are not used: `speed`, `label`.")]
    [InlineData("t,x,y,z,qx,qy\n0,1,2,3,0,1", "track.csv:1: these are not used: `qx`, `qy`.")]
    [InlineData("t,x,y,z,yaw,qw,qx,qy,qz\n0,1,2,3,9,1,0,0,0", "track.csv:1: these are not used: `qw`, `qx`, `qy`, `qz`.")]
    [InlineData(",t,x,y,z\n0,0,1,2,3", "track.csv:1: these are not used: column 1.")]
    [InlineData("0,1,2,3\n1,1,2,3,90", "track.csv:2: this row has more than the first row's 4 values")]
    [InlineData("t,x,y,z,rx,ry,rz\n0,0,0,0,10,20,30", "track.csv: the file does not say how its rotations")]
    [InlineData("t,x,y,z,RotZ\n0,0,0,0,3.1", "track.csv: its rotations are taken as degrees")]
    [InlineData("# timestamp tx ty tz qx qy qz qw\n1305031098.6 1 2 3 0 0 0 1", "track.csv: the file does not say where its axes point")]
    [InlineData("1305031098.6 1 2 3 0 0 0 1", "track.csv: the file does not say where its axes point")]
    [InlineData("t,x,y,z\n93684.5,0,0,0", "track.csv:2: the clock starts at 93684.5")]
    [InlineData("t,x,y,z\n1700000000,0,0,0\n1700000000,1,0,0", "track.csv: rows with the same clock time")]
    public void What_is_left_out_or_assumed_is_said(string text, string warning) =>
        Assert.StartsWith(warning, Assert.Single(Read(text).Warnings));

    [Fact]
    public void A_short_track_of_whole_numbers_is_not_taken_for_DCASE_metadata() =>
        Assert.Equal(4, Read("0,2,1,1,0\n1,2,1,1,90\n2,2,1,2,180\n3,3,1,2,90").Points.Count);

    private static Quaternion About(Vector3 axis, double degrees) =>
        Quaternion.CreateFromAxisAngle(axis, (float)double.DegreesToRadians(degrees));

    private static Track Read(string text, TrackSettings? settings = null) =>
        TrackReader.Read("track.csv", _ => Encoding.UTF8.GetBytes(text), settings ?? new());
}
