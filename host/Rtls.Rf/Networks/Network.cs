using System.Numerics;

namespace Rtls.Rf.Networks;

/// <summary>S-parameters against frequency.</summary>
/// <param name="S">For each frequency, the matrix [receiving port, driven port], from 0.</param>
internal sealed record Network(IReadOnlyList<double> FrequenciesHz, IReadOnlyList<Complex[,]> S, double ReferenceOhms)
{
    public int Ports => S[0].GetLength(0);

    public Complex[] Trace(int to, int from) => [.. S.Select(matrix => matrix[to, from])];

    public double[] TraceDb(int to, int from) => [.. S.Select(matrix => Physics.AmplitudeDb(matrix[to, from].Magnitude))];
}
