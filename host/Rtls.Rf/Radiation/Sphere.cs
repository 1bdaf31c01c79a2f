namespace Rtls.Rf.Radiation;

internal enum CutPlane
{
    /// <summary>The x-z plane, with angles from +z towards +x.</summary>
    Horizon,

    /// <summary>The y-z plane, with angles from +z towards +y.</summary>
    Upright,
}

/// <summary>
/// Directions on an even grid of angles, ring after ring, in the board's frame: x across, y along the board, z out of
/// the top copper. The polar axis is y, so that azimuth sweeps the horizon of an upright monopole, from +z towards +x.
/// </summary>
/// <param name="PolarSteps">Steps from pole to pole; an even number. Azimuth has twice as many.</param>
internal readonly record struct Sphere(int PolarSteps)
{
    public int AzimuthSteps => 2 * PolarSteps;

    public int Count => (PolarSteps + 1) * AzimuthSteps;

    public double StepRad => Math.PI / PolarSteps;

    public double PolarRad(int direction) => direction / AzimuthSteps * StepRad;

    public double AzimuthRad(int direction) => direction % AzimuthSteps * StepRad;

    /// <summary>The azimuth may lie outside one turn.</summary>
    public int Direction(int polarStep, int azimuthStep) =>
        (polarStep * AzimuthSteps) + (((azimuthStep % AzimuthSteps) + AzimuthSteps) % AzimuthSteps);

    public int Nearest(double polarRad, double azimuthRad) =>
        Direction((int)Math.Round(polarRad / StepRad), (int)Math.Round(azimuthRad / StepRad));

    /// <summary>The directions on a great circle through +z, from -180 to 180 degrees.</summary>
    public (double AngleDeg, int Direction)[] Cut(CutPlane plane)
    {
        var cut = new (double, int)[AzimuthSteps + 1];
        for (int step = -PolarSteps; step <= PolarSteps; step++)
        {
            var (sin, cos) = Math.SinCos(step * StepRad);
            int direction = plane == CutPlane.Horizon
                ? Direction(PolarSteps / 2, step)
                : Nearest(Math.Acos(sin), cos < 0 ? Math.PI : 0);
            cut[step + PolarSteps] = (180.0 * step / PolarSteps, direction);
        }

        return cut;
    }

    /// <summary>The mean over all directions, by the Clenshaw-Curtis rule.</summary>
    public double Mean(Func<int, double> value)
    {
        double sum = 0;
        for (int ring = 0; ring <= PolarSteps; ring++)
        {
            double weight = 1;
            for (int m = 2; m <= PolarSteps; m += 2)
            {
                weight -= (m == PolarSteps ? 1 : 2) * Math.Cos(m * ring * StepRad) / ((m * m) - 1);
            }

            double mean = Enumerable.Range(ring * AzimuthSteps, AzimuthSteps).Average(value);
            sum += weight * (ring % PolarSteps == 0 ? 0.5 : 1) * mean;
        }

        return sum / PolarSteps;
    }
}
