namespace RenderFarm.Formats.Audio;

/// <summary>Decodes one channel of a FLAC frame (RFC 9639, section 9.2). The side channel of 32-bit audio has 33 bits.</summary>
internal static class FlacSubframe
{
    /// <summary>The coefficients of each fixed predictor, for the oldest sample first.</summary>
    private static readonly long[][] FixedPredictors = [[], [1], [-1, 2], [1, -3, 3], [-1, 4, -6, 4]];

    /// <exception cref="InvalidDataException">It is not a subframe.</exception>
    public static void Decode(ref BitReader reader, int bits, Span<long> samples)
    {
        int type = (int)reader.Read(7);
        int wastedBits = reader.Read(1) == 1 ? reader.ReadUnary() + 1 : 0;
        bits -= wastedBits;
        Require(bits > 0);
        switch (type)
        {
            case 0:
                samples.Fill(reader.ReadSigned(bits));
                break;
            case 1:
                ReadVerbatim(ref reader, bits, samples);
                break;
            case >= 8 and <= 12:
                ReadFixed(ref reader, bits, type - 8, samples);
                break;
            default:
                Require(type is >= 32 and < 64);
                ReadLinear(ref reader, bits, type - 31, samples);
                break;
        }

        for (int i = 0; wastedBits > 0 && i < samples.Length; i++)
        {
            samples[i] <<= wastedBits;
        }
    }

    private static void ReadVerbatim(ref BitReader reader, int bits, scoped Span<long> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = reader.ReadSigned(bits);
        }
    }

    private static void ReadFixed(ref BitReader reader, int bits, int order, Span<long> samples)
    {
        Require(order <= samples.Length);
        ReadVerbatim(ref reader, bits, samples[..order]);
        ReadResiduals(ref reader, order, samples);
        AddPredictions(FixedPredictors[order], 0, samples);
    }

    private static void ReadLinear(ref BitReader reader, int bits, int order, Span<long> samples)
    {
        Require(order <= samples.Length);
        ReadVerbatim(ref reader, bits, samples[..order]);
        int precision = (int)reader.Read(4) + 1;
        int shift = (int)reader.ReadSigned(5);
        Require(precision < 16 && shift >= 0);
        Span<long> coefficients = stackalloc long[order];
        ReadVerbatim(ref reader, precision, coefficients);
        coefficients.Reverse();
        ReadResiduals(ref reader, order, samples);
        AddPredictions(coefficients, shift, samples);
    }

    /// <summary>Fills the samples after the first <paramref name="order"/>.</summary>
    private static void ReadResiduals(ref BitReader reader, int order, Span<long> samples)
    {
        int parameterBits = 4 + (int)reader.Read(2);
        int partitions = 1 << (int)reader.Read(4);
        int size = samples.Length / partitions;
        Require(parameterBits <= 5 && size * partitions == samples.Length && size >= order);
        for (int partition = 0; partition < partitions; partition++)
        {
            Span<long> residuals = samples[Math.Max(partition * size, order)..((partition + 1) * size)];
            int parameter = (int)reader.Read(parameterBits);
            if (parameter == (1 << parameterBits) - 1)
            {
                ReadVerbatim(ref reader, (int)reader.Read(5), residuals);
            }
            else
            {
                ReadRice(ref reader, parameter, residuals);
            }
        }
    }

    private static void ReadRice(ref BitReader reader, int parameter, Span<long> residuals)
    {
        // A local copy stays in registers.
        BitReader local = reader;
        for (int i = 0; i < residuals.Length; i++)
        {
            long folded = ((long)local.ReadUnary() << parameter) | local.Read(parameter);
            residuals[i] = (folded >> 1) ^ -(folded & 1);
        }

        reader = local;
    }

    private static void AddPredictions(ReadOnlySpan<long> coefficients, int shift, Span<long> samples)
    {
        for (int i = coefficients.Length; i < samples.Length; i++)
        {
            ReadOnlySpan<long> past = samples.Slice(i - coefficients.Length, coefficients.Length);
            long sum = 0;
            for (int k = 0; k < past.Length; k++)
            {
                sum += coefficients[k] * past[k];
            }

            samples[i] += sum >> shift;
        }
    }

    private static void Require(bool isValid)
    {
        if (!isValid)
        {
            throw new InvalidDataException("a frame is not valid FLAC");
        }
    }
}
