using System.Numerics;
using Rtls.Rf.Networks;

namespace Rtls.Fdtd.Checks;

/// <summary>
/// A result's error, from how far another mesh's lies from it. It takes the finer of the two to have at most half the
/// coarser one's error, which docs/benchmarks.md puts to the test.
/// </summary>
/// <param name="Other">The S-parameters on <paramref name="OtherMesh"/>.</param>
/// <param name="Largest">In any complex S-parameter at any frequency.</param>
internal sealed record MeshError(Fidelity OtherMesh, Network Other, double Largest, double LargestAtHz)
{
    /// <summary>The next finer mesh tells most. The finest has only a coarser one.</summary>
    public static Fidelity PartnerOf(Fidelity mesh) => mesh == Fidelity.Finer ? Fidelity.Fine : mesh + 1;

    public static MeshError Of(Fidelity mesh, Network result, Network onPartner)
    {
        var (difference, hz) = result.S
            .Zip(onPartner.S, (a, b) => a.Cast<Complex>().Zip(b.Cast<Complex>(), (x, y) => (x - y).Magnitude).Max())
            .Zip(result.FrequenciesHz).Max();
        return new MeshError(PartnerOf(mesh), onPartner, (PartnerOf(mesh) > mesh ? 2 : 1) * difference, hz);
    }
}
