using System.Numerics;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Fitting;

/// <summary>
/// What lies between a network analyser's calibration plane and the board's port: a matched line, and the joint's stray
/// inductance and capacitance. Left out of a fit, those two would be taken for a property of the board.
/// </summary>
/// <param name="DelayPs">One way.</param>
internal readonly record struct Launch(double DelayPs, double SeriesNh = 0, double ShuntPf = 0)
{
    /// <summary>The reflection that the analyser sees.</summary>
    public Complex Apply(Complex s11, double frequencyHz)
    {
        var jw = new Complex(0, 2 * Math.PI * frequencyHz);
        Complex voltage = 1 + s11, current = 1 - s11;
        current += jw * ShuntPf * 1e-12 * Feed.Ohms * voltage;
        voltage += jw * SeriesNh * 1e-9 / Feed.Ohms * current;
        return (voltage - current) / (voltage + current) * Complex.Exp(-2 * jw * DelayPs * 1e-12);
    }
}
