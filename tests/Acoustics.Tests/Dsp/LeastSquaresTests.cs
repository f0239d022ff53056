using CsCheck;
using MathNet.Numerics.LinearAlgebra.Double;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Tests.Dsp;

public class LeastSquaresTests
{
    [Fact]
    public void The_pseudo_inverse_is_that_of_a_singular_value_decomposition() =>
        Gen.Select(Gen.Int[1, 9], Gen.Int[12, 60], Gen.Int).Holds(50, drawn =>
        {
            (int unknowns, int equations, int seed) = drawn;
            var random = new Random(seed);
            DenseMatrix matrix = DenseMatrix.Create(equations, unknowns, (_, _) => random.NextDouble());

            DenseMatrix inverse = DenseMatrix.OfRowArrays(LeastSquares.PseudoInverse(matrix.ToColumnArrays()));

            Measure.Under(1e-10, (inverse - matrix.PseudoInverse()).FrobeniusNorm());
        });
}
