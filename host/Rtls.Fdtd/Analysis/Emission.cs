using Rtls.Fdtd.Checks;
using Rtls.Rf;
using Rtls.Rf.Radiation;

namespace Rtls.Fdtd.Analysis;

/// <summary>Where the first port's power goes: into each direction, and into heat.</summary>
internal sealed record Emission(HuygensBox Box, SubstrateLoss Loss, Recording Recording)
{
    /// <param name="sphere">The directions, where fewer will do than resolve the whole pattern.</param>
    public FarField At(IReadOnlyList<double> frequenciesHz, Sphere? sphere, CancellationToken cancellation)
    {
        var directions = sphere ?? Box.SphereFor(frequenciesHz.Max());
        var patterns = new Pattern[frequenciesHz.Count];
        Parallel.For(0, patterns.Length, new ParallelOptions { CancellationToken = cancellation }, f =>
        {
            double wavenumberPerMm = Physics.WavenumberPerMm(frequenciesHz[f]);
            double returned = Recording.Scattering(wavenumberPerMm, 0).Sum(s => s.Magnitude * s.Magnitude);
            var field = Box.Radiate(Recording, wavenumberPerMm, directions);
            var pattern = new Pattern(frequenciesHz[f], directions, field, 1 - returned)
            {
                DissipatedShare = new(() => Loss.Share(Recording, wavenumberPerMm)),
            };
            patterns[f] = pattern with { Doubt = new(() => PowerBalance.DoubtOf(pattern, Loss.ShareOfStated(wavenumberPerMm))) };
        });
        return new FarField(patterns);
    }
}
