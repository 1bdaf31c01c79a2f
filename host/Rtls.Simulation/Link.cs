namespace Rtls.Simulation;

/// <summary>The clear path between two antennas. docs/virtual-site.md gives the basis of each figure.</summary>
internal readonly record struct Link(double DelayS, double PowerDbm)
{
    private const double SpeedInAirMPerS = 299_702_547;

    /// <summary>The legal -41.3 dBm/MHz over 500 MHz.</summary>
    private const double TransmitDbm = -14.3;

    private const double NoiseFloorS = 120e-12;
    private const double WeakNoiseS = 170e-12;
    private const double WeakDbm = -97.5;
    private const double LossFloor = 0.01;
    private const double HalfLostDbm = -102;

    /// <summary>A timestamp's standard deviation: a floor, and a part inverse to the pulse's amplitude.</summary>
    public double NoiseS => double.Hypot(NoiseFloorS, WeakNoiseS * Math.Pow(10, (WeakDbm - PowerDbm) / 20));

    public double LossProbability => double.Lerp(LossFloor, 1, 1 / (1 + Math.Exp(PowerDbm - HalfLostDbm)));

    public static Link Between(Mount a, Mount b, double centreHz)
    {
        var (atA, atB) = (a.Towards(b), b.Towards(a));
        double flightS = a.Position.DistanceTo(b.Position) / SpeedInAirMPerS;

        // Friis's law, which does not hold within a wavelength.
        double pathLossDb = 20 * Math.Log10(4 * Math.PI * Math.Max(flightS * centreHz, 1));
        return new Link(atA.DelayS + flightS + atB.DelayS, TransmitDbm + atA.GainDbi - pathLossDb + atB.GainDbi);
    }
}
