namespace Rtls.Fdtd.Analysis;

/// <summary>One way in which a board rings: as cos(k t) exp(-d t), with t as a distance of light travel.</summary>
internal readonly record struct Mode(double WavenumberPerMm, double DecayPerMm)
{
    /// <summary>The frequency over the resonance's half-power width.</summary>
    public double Quality => WavenumberPerMm / (2 * DecayPerMm);
}
