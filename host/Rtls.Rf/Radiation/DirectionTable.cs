namespace Rtls.Rf.Radiation;

/// <summary>What an antenna does to a pulse that arrives from one direction.</summary>
/// <param name="DelayPs">Of the leading edge, against a point antenna at the centre of the board.</param>
/// <param name="GainDbi">Realized gain, averaged over the pulse's spectrum.</param>
/// <param name="Fidelity">The peak correlation with the undistorted pulse; 1 is no distortion.</param>
internal readonly record struct PulseResponse(double DelayPs, double GainDbi, double Fidelity);

/// <summary>
/// An antenna's pulse response against direction on one UWB channel: the link from antenna to position error.
/// Directions are in the board's frame: x across, y along the board, z out of the top copper.
/// The polar axis is y, so that azimuth sweeps the horizon of an upright monopole, from +z towards +x.
/// </summary>
internal sealed class DirectionTable
{
    private readonly PulseResponse[] _responses;
    private readonly int _polarSteps;

    /// <param name="polarSteps">Steps from pole to pole. Azimuth has twice as many.</param>
    /// <param name="response">The response at a polar angle and an azimuth, in radians.</param>
    public DirectionTable(int polarSteps, Func<double, double, PulseResponse> response)
    {
        _polarSteps = polarSteps;
        _responses = new PulseResponse[(polarSteps + 1) * 2 * polarSteps];
        Parallel.For(0, _responses.Length, n => _responses[n] = response(n / (2 * polarSteps) * StepRad, n % (2 * polarSteps) * StepRad));
    }

    private double StepRad => Math.PI / _polarSteps;

    /// <summary>The response towards a vector of any length.</summary>
    public PulseResponse Towards(double x, double y, double z) => At(Math.Atan2(double.Hypot(x, z), y), Math.Atan2(x, z));

    public PulseResponse At(double polarRad, double azimuthRad)
    {
        double polar = polarRad / StepRad, azimuth = azimuthRad / StepRad;
        int row = Math.Clamp((int)polar, 0, _polarSteps - 1), column = (int)Math.Floor(azimuth);
        return Blend(
            Blend(Node(row, column), Node(row, column + 1), azimuth - column),
            Blend(Node(row + 1, column), Node(row + 1, column + 1), azimuth - column),
            polar - row);
    }

    private PulseResponse Node(int row, int column)
    {
        int columns = 2 * _polarSteps;
        return _responses[(row * columns) + (((column % columns) + columns) % columns)];
    }

    private static PulseResponse Blend(PulseResponse a, PulseResponse b, double share) => new(
        double.Lerp(a.DelayPs, b.DelayPs, share), double.Lerp(a.GainDbi, b.GainDbi, share), double.Lerp(a.Fidelity, b.Fidelity, share));
}
