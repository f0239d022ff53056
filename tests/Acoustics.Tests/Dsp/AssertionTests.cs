#if DEBUG
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Tests.Dsp;

public unsafe class AssertionTests
{
    [Fact]
    public void A_pointer_past_a_buffer_s_end_fails_the_test_that_takes_it()
    {
        var buffer = new AlignedBuffer(64);

        Assert.Null(Record.Exception(() => { buffer.Row(1, 32); }));
        Assert.Contains("within the buffer", Record.Exception(() => { buffer.At(33, 32); })?.Message);
    }
}
#endif
