namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>
/// A vector of floats of one hardware width. Kernels are written once against this and compiled for each width. No
/// operation sums across lanes, so a kernel gives the same bits at every width.
/// </summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    float this[int lane] { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf All(float value);

    static abstract TSelf Load(float* source);

    static abstract TSelf Load(short* source);

    /// <summary>a * b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>c - a * b, fused where the processor can.</summary>
    static abstract TSelf MultiplySubtract(TSelf a, TSelf b, TSelf c);

    /// <summary>These overloads load an operand in the same instruction, which the compiler does not do with a plain Load.</summary>
    static abstract TSelf Multiply(float* a, TSelf b);

    static abstract TSelf MultiplyAdd(float* a, TSelf b, TSelf c);

    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, float* c);

    static abstract TSelf Floor(TSelf a);

    /// <summary>One bit for each lane in which the two differ.</summary>
    static abstract uint Differences(TSelf a, TSelf b);

    static abstract TSelf SelectWhereEqual(TSelf a, TSelf b, TSelf equal, TSelf different);

    /// <summary>Zero in each lane whose magnitude is under the limit.</summary>
    static abstract TSelf ZeroUnder(TSelf a, TSelf limit);

    /// <summary>Interleaves: afterwards a and b together read a0 b0 a1 b1 and so on.</summary>
    static abstract void Zip(ref TSelf a, ref TSelf b);

    /// <summary>Undoes <see cref="Zip"/>.</summary>
    static abstract void Unzip(ref TSelf a, ref TSelf b);

    /// <summary>
    /// Moves the two samples of each butterfly of an FFT's stage into one lane of a and b, by whichever shuffle is cheapest.
    /// </summary>
    /// <param name="stage">At 0 they lay half the lanes apart in the frame, and at each further stage half as far.</param>
    static abstract void Pair(ref TSelf a, ref TSelf b, int stage);

    /// <summary>Undoes <see cref="Pair"/>.</summary>
    static abstract void Unpair(ref TSelf a, ref TSelf b, int stage);

    void Store(float* destination);
}
