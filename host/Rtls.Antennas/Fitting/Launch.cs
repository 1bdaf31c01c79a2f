using System.Numerics;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Fitting;

/// <summary>
/// What lies between a network analyser's calibration plane and a port of the board: a matched line, and the joint's stray
/// inductance and capacitance. Left out of a fit, those two would be taken for a property of the board.
/// </summary>
/// <param name="DelayPs">One way, and in all.</param>
/// <param name="LossDb">One way at 10 GHz. It grows with the root of the frequency.</param>
internal readonly record struct Launch(double DelayPs, double SeriesNh = 0, double ShuntPf = 0, double LossDb = 0)
{
    /// <summary>A connector's pin lies on the board for about 4 mm, and its body has steps as far the other way.</summary>
    public const double ReachPs = 25;

    /// <summary>Their spacing is an eighth of a period at 10 GHz, so that together they can form any reflection there.</summary>
    public const int Neighbours = 4;

    private const double LossHz = 10e9;

    /// <summary>A long launch has further strays, evenly over the reach on both sides of the joint, from outside in.</summary>
    public double[]? NeighboursPf { get; init; }

    /// <summary>How far all the strays lie before the port, within the delay.</summary>
    public double ShiftPs { get; init; }

    /// <summary>The reflection that the analyser sees of a one-port.</summary>
    public Complex Apply(Complex s11, double frequencyHz)
    {
        Span<Complex> s = [s11];
        Attach(s, ports: 1, port: 0, frequencyHz);
        return s[0];
    }

    /// <summary>Puts this launch before one port of a matrix of S-parameters, which is given row by row.</summary>
    public void Attach(Span<Complex> s, int ports, int port, double frequencyHz)
    {
        var (outer, through, inner) = At(frequencyHz);
        int own = (port * ports) + port;
        var echoes = 1 / (1 - (inner * s[own]));
        for (int to = 0; to < ports; to++)
        {
            for (int from = 0; from < ports; from++)
            {
                if (to != port && from != port)
                {
                    s[(to * ports) + from] += s[(to * ports) + port] * inner * echoes * s[(port * ports) + from];
                }
            }
        }

        // The port's own reflection lies in both its row and its column, and passes the launch twice.
        for (int other = 0; other < ports; other++)
        {
            s[(port * ports) + other] *= through * echoes;
            s[(other * ports) + port] *= other == port ? through : through * echoes;
        }

        s[own] += outer;
    }

    private Section At(double frequencyHz)
    {
        double perPs = 2 * Math.PI * frequencyHz * 1e-12;
        Section Stray(double seriesNh, double shuntPf, Complex roundTrip)
        {
            Complex z = new(0, perPs * seriesNh * 1e3 / Feed.Ohms), y = new(0, perPs * shuntPf * Feed.Ohms);
            var scale = 1 / (2 + z + y + (z * y));
            return new Section(
                (z - y + (z * y)) * scale * Complex.Conjugate(roundTrip), 2 * scale, (z - y - (z * y)) * scale * roundTrip);
        }

        // Each stray is referred to the port, by the round trip between the two.
        double loss = Physics.AmplitudeRatio(-LossDb * Math.Sqrt(frequencyHz / LossHz));
        var all = new Section(0, Complex.FromPolarCoordinates(loss, -perPs * DelayPs), 0);
        if (NeighboursPf is null)
        {
            return all.Then(Stray(SeriesNh, ShuntPf, Complex.FromPolarCoordinates(1, -2 * perPs * ShiftPs)));
        }

        var trip = Complex.FromPolarCoordinates(1, -2 * perPs * (ShiftPs + ReachPs));
        var inward = Complex.FromPolarCoordinates(1, 2 * perPs * ReachPs / (Neighbours / 2));
        for (int place = 0, neighbour = 0; place <= Neighbours; place++, trip *= inward)
        {
            all = all.Then(place == Neighbours / 2 ? Stray(SeriesNh, ShuntPf, trip) : Stray(0, NeighboursPf[neighbour++], trip));
        }

        return all;
    }

    /// <summary>A two-port: the reflection on the analyser's side, the transmission, and that on the board's side.</summary>
    private readonly record struct Section(Complex Outer, Complex Through, Complex Inner)
    {
        public Section Then(Section next)
        {
            var echoes = 1 / (1 - (Inner * next.Outer));
            return new Section(
                Outer + (Through * Through * next.Outer * echoes),
                Through * next.Through * echoes,
                next.Inner + (next.Through * next.Through * Inner * echoes));
        }
    }
}
