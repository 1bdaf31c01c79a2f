using System.Numerics;

namespace Rtls.Rf.Networks;

/// <summary>What a Touchstone file holds.</summary>
/// <param name="Network">S-parameters at the file's own references, whatever kind it stores.</param>
/// <param name="Parameter">The kind that it stores: S, Y, Z, G or H.</param>
/// <param name="Warnings">Sentences for the user, each starting with the file's name.</param>
internal sealed record TouchstoneFile(
    Network Network, int Version, char Parameter, IReadOnlyList<NoisePoint> Noise, IReadOnlyList<string> Warnings);

/// <summary>A two-port's noise parameters at one frequency.</summary>
internal sealed record NoisePoint(double FrequencyHz, double LeastFigureDb, Complex BestSourceReflection, double ResistanceOhms);
