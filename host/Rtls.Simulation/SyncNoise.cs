using Rtls.Positioning;
using Rtls.Positioning.Clocks;

namespace Rtls.Simulation;

/// <summary>How well an anchor's clock can be known from noisy syncs, while its crystal and the master's wander.</summary>
internal static class SyncNoise
{
    /// <summary>
    /// The steady state of a fixed-lag Kalman smoother for an offset whose drift walks at random, in the limit of many syncs.
    /// With the densities r of the syncs' noise and q of the walk, it averages over (r/q)^(1/4) seconds. The variance is
    /// r / (2 sqrt(2) that time) given all later syncs, and four times as much given none.
    /// </summary>
    /// <param name="syncNoiseM">The standard deviation of one sync's timestamp.</param>
    /// <returns>The standard deviation of the clock's offset, as a length of path.</returns>
    public static double ClockErrorM(double syncNoiseM, double periodS)
    {
        const double Crystals = 2;
        double noiseDensity = syncNoiseM * syncNoiseM * periodS;
        double walkDensity = Crystals * Math.Pow(Crystal.WanderPerRootS * Ticks.SpeedMPerS, 2);
        double averagingS = Math.Pow(noiseDensity / walkDensity, 0.25);

        // The engine sees the syncs that come within its latency of a blink.
        double lag = Math.Sqrt(2) * EngineOptions.DefaultLatencyS / averagingS;
        double forWantOfLater = 1 + (Math.Exp(-lag) * (2 + Math.Cos(lag) - Math.Sin(lag)));
        return Math.Sqrt(forWantOfLater * noiseDensity / (2 * Math.Sqrt(2) * averagingS));
    }
}
