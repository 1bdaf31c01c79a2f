using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Rtls.Rf.Networks;

/// <summary>Turns Z, Y, H and G matrices into S. They differ only in which ports are driven by a current.</summary>
internal static class Immittance
{
    /// <param name="ohms">The ports' references, or ones if the matrix is normalized already.</param>
    public static Complex[,] ToScattering(char parameter, Complex[,] matrix, IReadOnlyList<double> ohms)
    {
        int Sign(int port) => (parameter, port) is ('Z', _) or ('H', 0) or ('G', 1) ? 1 : -1;
        double Scale(int port) => Math.Pow(ohms[port], -0.5 * Sign(port));

        // At each port the drive is a - sign b, and the response a + sign b.
        var m = Matrix<Complex>.Build.Dense(ohms.Count, ohms.Count, (i, j) => matrix[i, j] * Scale(i) * Scale(j));
        var identity = Matrix<Complex>.Build.DenseIdentity(ohms.Count);
        return (m + identity).Solve(m - identity).MapIndexed((i, _, value) => Sign(i) * value).ToArray();
    }
}
