using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Rtls.Rf.Networks;

/// <summary>S-parameters against frequency.</summary>
/// <param name="S">For each frequency, the matrix [receiving port, driven port], from 0.</param>
/// <param name="ReferenceOhms">The first port's reference, and every port's unless <see cref="PortOhms"/> is set.</param>
internal sealed record Network(IReadOnlyList<double> FrequenciesHz, IReadOnlyList<Complex[,]> S, double ReferenceOhms)
{
    public int Ports => S[0].GetLength(0);

    /// <summary>Each port's reference.</summary>
    public IReadOnlyList<double> PortOhms { get => field ?? [.. Enumerable.Repeat(ReferenceOhms, Ports)]; init; }

    public Complex[] Trace(int to, int from) => [.. S.Select(matrix => matrix[to, from])];

    public double[] TraceDb(int to, int from) => [.. S.Select(matrix => Physics.AmplitudeDb(matrix[to, from].Magnitude))];

    /// <summary>The same network, seen from ports of another resistance.</summary>
    public Network Renormalized(double ohms)
    {
        var old = PortOhms;
        if (old.All(r => r == ohms))
        {
            return this;
        }

        // The new waves are k (a - gamma b) and k (b - gamma a). A detour through Z would fail on an open or a through.
        var gamma = Matrix<Complex>.Build.DenseDiagonal(Ports, Ports, n => (ohms - old[n]) / (ohms + old[n]));
        var k = Matrix<Complex>.Build.DenseDiagonal(Ports, Ports, n => (ohms + old[n]) / (2 * Math.Sqrt(ohms * old[n])));
        var identity = Matrix<Complex>.Build.DenseIdentity(Ports);
        var matrices = S.Select(Matrix<Complex>.Build.DenseOfArray)
            .Select(s => (k * (s - gamma) * (k * (identity - (gamma * s))).Inverse()).ToArray());
        return new Network(FrequenciesHz, [.. matrices], ohms);
    }
}
