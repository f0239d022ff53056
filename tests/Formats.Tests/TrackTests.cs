using System.Text;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tests;

public class TrackTests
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
                TrackReader.Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text)], "track.csv"));
        }
    }

    [Theory]
    [InlineData("0,0,0,0,90,0,10")]
    [InlineData("t,x,y,z,roll,yaw\n0,0,0,0,10,90")]
    public void Angles_turn_the_head(string text) =>
        Assert.Equal(Orientation.FromAngles(90, 0, 10), Assert.Single(Read(text)).Orientation);

    [Theory]
    [InlineData("time,x,y,z\n0,1,2,3\n\n1,1,two,3", "track.csv:4: y is `two`")]
    [InlineData("time,x,y,z\n0,1,2,3\n1,1,2", "track.csv:3: there is no value for z")]
    [InlineData("time,x,y,z\n1,1,2,3\n1,1,2,3", "track.csv:3: time 1 does not come after 1")]
    [InlineData("time,x,y\n0,1,2", "track.csv:1: no column is called z")]
    [InlineData("frame,east,north,up\n0,1,2,3", "track.csv:1: no column is called time")]
    [InlineData("time,x (furlongs),y,z\n0,1,2,3", "track.csv:1: the unit of `x (furlongs)` is not known")]
    [InlineData("time,x,y,z\n0,NaN,2,3", "track.csv:2: x is `NaN`")]
    [InlineData("time,x,y,z\n1700000000,1,2,3", "track.csv:2: time 1700000000 is over a day")]
    [InlineData("time,x,y,z\n0,1,5,2,5,3,5", "track.csv:2: this row has 7 values and the header 4")]
    [InlineData("time,x,y,z\n0,oops,bad,3\n1,1,2,3", "track.csv:2: x is `oops`")]
    [InlineData("time,x,y,z\n0,1,2,3\n#N/A,1,2,3", "track.csv:3: time is `#N/A`")]
    [InlineData("time,x,y,z\n#DIV/0!,1,2,3\n1,1,2,3", "track.csv:2: time is `#DIV/0!`")]
    [InlineData("time,x,y,z\nn/a,n/a,n/a,3\n1,1,2,3", "track.csv:2: time is `n/a`")]
    [InlineData("time,x,y,z\n", "track.csv: there are no rows")]
    public void A_mistake_is_named_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Read(text)).Message);

    private static List<TrackPoint> Read(string text) => TrackReader.Read(Encoding.UTF8.GetBytes(text), "track.csv");
}
