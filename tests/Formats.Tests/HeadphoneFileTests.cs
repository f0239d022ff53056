using System.Text;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Heads;

namespace RenderFarm.Formats.Tests;

public class HeadphoneFileTests
{
    /// <summary>What the filters are defined to give: their whole gain, half of it at a shelf's middle, or Q at a corner.</summary>
    [Theory]
    [InlineData("Filter 1: ON PK Fc 8000 Hz Gain -6.0 dB Q 4.00", 8000, -6)]
    [InlineData("Filter: ON PK Fc 100 Hz Gain 18 dB BW Oct 1", 141.42, 9)]
    [InlineData("Preamp: -5.6 dB\nFilter 1: ON LSC Fc 105 Hz Gain 6,0 dB Q 0,70", 105, 3)]
    [InlineData("Filter 1: ON LS Fc 200 Hz Gain 6 dB", 40, 6)]
    [InlineData("Filter 1: ON HSC Fc 10000 Hz Gain -8 dB Q 0.7\nFilter 2: OFF PK Fc 10000 Hz Gain 9 dB Q 1", 10000, -4)]
    [InlineData("Filter Settings file\nDated: 1 May\nEqualiser: Generic\nFilter  1: ON  HPQ Fc 80 Hz Q 2\nFilter  2: ON  None", 80, 6.02)]
    [InlineData("GraphicEQ: 20 -1; 200 -1; 400 -6; 4000 -6; 16000 -10", 8000, -2)]
    [InlineData("Frequency\tdB\n20\t83\n200\t83\n400\t80\n16000\t80\noverall dB\t92.1 dB\n\nsaved\t1/2/20, 3:04 PM", 100, -3)]
    public void A_correction_is_applied_and_a_measurement_undone(string text, double hertz, double decibels) =>
        Assert.All(Read(text).Filters(48000), taps => Assert.Equal(decibels, Measure.GainDb(taps, hertz), 0.3));

    [Fact]
    public void Each_ear_can_have_its_own_filters()
    {
        float[][] ears = Read("Channel: R\nFilter: ON PK Fc 6000 Hz Gain 5 dB Q 4").Filters(44100);

        Assert.Equal([0, 5], ears.Select(taps => Math.Round(Measure.GainDb(taps, 6000, 44100)) + 0));
    }

    [Theory]
    [InlineData("Filter 1: ON PK Fc 100 Hz Gain 3 dB Q 1\nConvolution: room.wav", "phones.txt:2: `Convolution` is not read")]
    [InlineData("Filter 1: ON AP Fc 100 Hz Q 1", "phones.txt:1: this filter is not known")]
    [InlineData("Filter 1: ON PK Fc 100 Hz Gain 3 dB", "phones.txt:1: it has no Q")]
    [InlineData("GraphicEQ: 20 1; 40", "phones.txt:1: `40` is not a frequency and a gain")]
    [InlineData("20,1\n1000,2\noops,x\n4000,1", "phones.txt:3: the frequency is `oops`")]
    public void A_line_that_is_not_understood_is_refused(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void The_seatings_in_a_SOFA_file_are_averaged_in_power()
    {
        static byte[] Saved(string convention) => new SofaBuilder(convention).With("Data.SamplingRate", [48000], [1])
            .With("Data.IR", [1, 0, 2, 0, 0, 7, 0, -2], [2, 2, 2]).ToBytes();

        Headphones headphones = ResponseReader.Read(Saved("SimpleHeadphoneIR"), "phones.sofa");

        Assert.Equal(Measure.Db(25), headphones.Left.At(3000), 1e-3);
        Assert.Equal(Measure.Db(4), headphones.Right.At(3000), 1e-3);
        Assert.Contains("meant for `hrtf`", Assert.Throws<InputException>(() => ResponseReader.Read(Saved("GeneralFIR"), "x")).Message);
    }

    private static Headphones Read(string text) => ResponseReader.Read(Encoding.UTF8.GetBytes(text), "phones.txt");
}
