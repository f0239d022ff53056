using System.Numerics;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Sofa;

namespace RenderFarm.Formats.Tests;

/// <summary>One head in each of SOFA's conventions. An ear is a delay and a decay of gain g and pole 0.8, whose taps are g 0.8^n.</summary>
public class SofaLayoutTests
{
    private const int Rate = 48000;
    private const int Taps = 192;
    private const double Pole = 0.8;

    private static readonly Vec3[] Ring = [.. Enumerable.Range(0, 12).Select(i => Vec3.Toward(30 * i, 0))];
    private static readonly double[] Bins = [.. Enumerable.Range(0, (Taps / 2) + 1).Select(bin => (double)bin * Rate / Taps)];
    private static readonly ulong Count = (ulong)Ring.Length;
    private static readonly (double Gain, int Delay)[] Ears = [.. Ring.SelectMany(d => new[] { Ear(d.Y), Ear(-d.Y) })];

    private readonly List<string> _warnings = [];

    public static TheoryData<string> Forms =>
        ["spectra", "spectra without 0 Hz", "conjugate spectra", "sections", "emitters", "centimetres", "Cartesian up", "spherical up"];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_convention_gives_the_same_taps_and_delays(string form)
    {
        HrirSet set = Open(Save(form).ToBytes());

        RequireTheHead(set, maxErrorDb: form == "spectra without 0 Hz" ? -30 : -70);
        Assert.Empty(_warnings);
    }

    /// <summary>A bare pulse is the same backwards, as a sphere's nearly is, and only the order of the ears tells.</summary>
    [Fact]
    public void Conjugate_spectra_of_a_head_that_does_not_ring_keep_their_ITD()
    {
        HrirPair left = Open(Spectra(Bins, -1, pole: 0).ToBytes()).Pairs[3];

        Assert.Equal(28e6 / Rate, HrirCues.Of([left], Rate)[0].ItdMicroseconds, 2.0);
    }

    [Fact]
    public void Big_endian_data_is_read()
    {
        // HDF5 describes a double by these bytes, and the lowest bit of the second gives the byte order.
        byte[] littleEndianDouble = [0x20, 0x3F, 0x00, 0x08, 0x00, 0x00, 0x00];
        static double[] Swapped(IEnumerable<double> values) =>
            [.. values.Select(value => BitConverter.ToDouble([.. BitConverter.GetBytes(value).Reverse()]))];
        byte[] file = new SofaBuilder("SimpleFreeFieldHRIR").With("Data.SamplingRate", Swapped([Rate]), [1])
            .With("Data.IR", Swapped(Ears.SelectMany(Response)), [Count, 2, Taps])
            .With("SourcePosition", Swapped(Spherical(2)), [Count, 3], "spherical").ToBytes();
        for (int at; (at = file.AsSpan().IndexOf(littleEndianDouble)) >= 0;)
        {
            file[at] |= 1;
        }

        RequireTheHead(Open(file), maxErrorDb: -70);
    }

    [Theory]
    [InlineData("mirrored", "head.sofa: left and right seem to be mirrored: from the left, the ITD is -5")]
    [InlineData("two radii", "head.sofa: of its 12 directions, the 2 that are over 10% from the radius of 2 m are left out")]
    [InlineData("furlongs", "head.sofa: the unit `furlong` of `SourcePosition`")]
    public void What_is_doubtful_is_said_each_time_that_the_file_is_opened(string form, string warning)
    {
        byte[] file = Save(form).ToBytes();
        Open(file);
        Open(file);

        Assert.Equal([warning, warning], _warnings.Select(text => text[..warning.Length]));
    }

    [Theory]
    [InlineData("logarithmic", "not every multiple of one step")]
    [InlineData("unstable", "unstable")]
    [InlineData("harmonics", "spherical harmonics")]
    public void What_gives_no_responses_is_refused(string form, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Open(Save(form).ToBytes())).Message);

    [Fact]
    public void A_set_may_have_over_forty_thousand_directions()
    {
        const int Directions = 41_527;
        byte[] file = new SofaBuilder("SimpleFreeFieldHRIR").With("Data.SamplingRate", [Rate], [1])
            .With("Data.IR", Enumerable.Repeat(1.0, 2 * Directions), [Directions, 2, 1])
            .With("SourcePosition", Sphere.Lattice(Directions).SelectMany(d => new[] { d.X, d.Y, d.Z }), [Directions, 3], "cartesian")
            .ToBytes();

        Assert.Equal(Directions, Open(file).Pairs.Count);
    }

    /// <summary>A source that is loudest ahead of itself and above, and faces left in the file.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_directivity_is_turned_to_the_sources_own_axes(bool isOnTurntable)
    {
        Vec3[] microphones = isOnTurntable ? [Vec3.Toward(0, 0), Vec3.Toward(0, 60), Vec3.Toward(0, -60)] : [.. Sphere.Rings(30)];
        Vec3[] views = isOnTurntable ? Ring : [Vec3.Toward(90, 0)];
        byte[] file = new SofaBuilder("FreeFieldDirectivityTF").With("N", [1000], [1])
            .With("Data.Real", views.SelectMany(view => microphones.Select(m => 3 + m.Dot(view) + m.Z)),
                [(ulong)views.Length, (ulong)microphones.Length, 1])
            .With("ReceiverPosition", microphones.SelectMany(m => new[] { m.X, m.Y, m.Z }), [(ulong)microphones.Length, 3], "cartesian")
            .With("SourceView", views.SelectMany(v => new[] { v.X, v.Y, v.Z }), [(ulong)views.Length, 3], "cartesian").ToBytes();

        MeasuredPattern pattern = DirectivityReader.Read(new MemoryStream(file), "horn.sofa").Value;

        Assert.All(
            [Vec3.Toward(90, 0), Vec3.Toward(180, 0), Vec3.Toward(0, 60), Vec3.Toward(180, -60)],
            toward => Assert.Equal((3 + toward.X + toward.Z) / 4, pattern.Gain(toward, 1000), 0.02));
    }

    private static (double Gain, int Delay) Ear(double sine) => (Math.Pow(2, sine), (int)Math.Round(20 - (14 * sine)));

    private static IEnumerable<double> Response((double Gain, int Delay) ear) =>
        Enumerable.Range(-ear.Delay, Taps).Select(n => n < 0 ? 0 : ear.Gain * Math.Pow(Pole, n));

    private static IEnumerable<double> Spherical(double radius) => Ring.SelectMany(d => new[] { d.Azimuth, 0, radius });

    /// <summary>A delay that is common to all is no part of a head.</summary>
    private static void RequireTheHead(HrirSet set, double maxErrorDb)
    {
        Hrir[] found = [.. set.Pairs.SelectMany(pair => new[] { pair.Left, pair.Right })];
        int[] peaks = Array.ConvertAll(found, hrir => Array.IndexOf(hrir.Taps, hrir.Taps.Max()));

        Assert.Equal((Rate, 2), (set.SampleRate, set.Radius!.Value));
        Assert.Equal(Ring, set.Pairs.Select(pair => pair.Direction), (a, b) => (a - b).Length < 1e-9);
        Assert.Single(found.Select((hrir, i) => hrir.Delay + peaks[i] - Ears[i].Delay).Distinct());
        Assert.All(found.Index(), each => Measure.Under(
            maxErrorDb, Measure.ErrorDb(each.Item.Taps.Skip(peaks[each.Index]).Take(40), Response((Ears[each.Index].Gain, 0)).Take(40))));
    }

    /// <summary>Time 0 is the middle of the head, as solvers have it, so that the nearer ear is early.</summary>
    private static SofaBuilder Spectra(double[] hertz, double sign, double pole = Pole)
    {
        Complex[] values =
        [
            .. from ear in Ears
               from f in hertz
               let step = Complex.FromPolarCoordinates(1, -sign * Math.Tau * f / Rate)
               select ear.Gain * Complex.Pow(step, ear.Delay - 20) / (1 - (pole * step)),
        ];
        return new SofaBuilder("SimpleFreeFieldHRTF").With("SourcePosition", Spherical(2), [Count, 3], "spherical")
            .With("N", hertz, [(ulong)hertz.Length])
            .With("Data.Real", values.Select(value => value.Real), [Count, 2, (ulong)hertz.Length])
            .With("Data.Imag", values.Select(value => value.Imaginary), [Count, 2, (ulong)hertz.Length]);
    }

    private static SofaBuilder Save(string form)
    {
        SofaBuilder Bare(string convention) => new SofaBuilder(convention).With("Data.SamplingRate", [Rate], [1])
            .With("SourcePosition", Spherical(2), [Count, 3], "spherical");
        SofaBuilder Sections(double pole) => Bare("SimpleFreeFieldHRSOS").With("Data.Delay", Ears.Select(e => (double)e.Delay), [Count, 2])
            .With("Data.SOS", Ears.SelectMany(ear => new[] { 2 * ear.Gain, 0, 0, 2, -2 * pole, 0 }), [Count, 2, 6]);
        SofaBuilder plain = Bare("SimpleFreeFieldHRIR").With("Data.IR", Ears.SelectMany(Response), [Count, 2, Taps]);
        SofaBuilder Turning(double[] up) => plain.With("SourcePosition", [0, 0, 2], [1, 3], "spherical").With("ListenerUp", up, [1, 3])
            .With("ListenerView", Ring.SelectMany(d => new[] { -d.Azimuth, 0, 1 }), [Count, 3], "spherical");
        IEnumerable<double> byEmitter =
            from ear in Enumerable.Range(0, 2)
            from tap in Enumerable.Range(0, Taps)
            from emitter in Enumerable.Range(0, Ring.Length)
            select Response(Ears[(2 * emitter) + ear]).ElementAt(tap);
        return form switch
        {
            "spectra" => Spectra(Bins, 1),
            "spectra without 0 Hz" => Spectra(Bins[1..], 1),
            "conjugate spectra" => Spectra(Bins, -1),
            "logarithmic" => Spectra([.. Enumerable.Range(0, 30).Select(i => 20 * double.Exp2(i / 3.0))], 1),
            "sections" => Sections(Pole),
            "unstable" => Sections(1.01),
            "emitters" or "harmonics" => Bare("FreeFieldHRIR").With("SourcePosition", [0, 0, 0], [1, 3], "spherical")
                .With("EmitterPosition", Spherical(2), [Count, 3, 1], form == "emitters" ? "spherical" : "spherical harmonics")
                .With("Data.IR", byEmitter, [1, 2, Taps, Count]).With("Data.Delay", [3, 3], [1, 2, 1]),
            "centimetres" => plain.With("SourcePosition", Spherical(200), [Count, 3], "spherical", "degree, degree, centimetre"),
            "furlongs" => plain.With("SourcePosition", Spherical(2), [Count, 3], "spherical", "degree, degree, furlong"),
            "two radii" => plain.With("SourcePosition", Spherical(2).Select((x, i) => i is 2 or 5 ? 1 : x), [Count, 3], "spherical"),
            "mirrored" => plain.With("SourcePosition", Ring.SelectMany(d => new[] { -d.Azimuth, 0, 2 }), [Count, 3], "spherical"),
            "Cartesian up" => Turning([0, 0, 1]),
            _ => Turning([0, 90, 1]),
        };
    }

    private HrirSet Open(byte[] file) => HrirSets.Open("head.sofa", new MemoryFiles().With("head.sofa", file), _warnings.Add);
}
