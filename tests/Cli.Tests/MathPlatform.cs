using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;

namespace RenderFarm.Cli.Tests;

/// <summary>What the samples depend on besides the engine: the processor's fused multiply-add, and the C library's rounding.</summary>
internal static class MathPlatform
{
    private static readonly Func<double, double>[] Functions =
    [
        Math.Sin, Math.Cos, Math.Tan, Math.Asin, Math.Acos, Math.Atan, Math.Sinh, Math.Cosh, Math.Tanh, Math.Exp, Math.Log, Math.Log2,
        Math.Log10, Math.Cbrt, x => Math.Pow(10, x), x => Math.Atan2(x, 0.3), x => MathF.Sin((float)x), x => MathF.Cos((float)x),
        x => MathF.Exp((float)x), x => MathF.Log((float)x), x => MathF.Pow(10, (float)x),
    ];

    /// <summary>Such as <c>x64-fma-0123abcd</c>. Systems whose functions round alike share a name.</summary>
    public static string Name { get; } =
        $"{RuntimeInformation.ProcessArchitecture}{(Fma.IsSupported ? "-fma" : "")}-{HashOfFunctions()}".ToLowerInvariant();

    private static string HashOfFunctions()
    {
        const int Points = 20_000;
        double[] values = [.. Functions.SelectMany(function => Enumerable.Range(1, Points).Select(i => function((double)i / Points)))];
        return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan())))[..8];
    }
}
