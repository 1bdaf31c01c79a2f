using System.Numerics;
using System.Runtime.CompilerServices;
using Rtls.Fdtd.Meshing;
using Rtls.Rf;
using Rtls.Rf.Boards;
using Rtls.Rf.Radiation;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// The far field, from equivalent currents on a box round the structure. E on the box pairs with H half a cell outside
/// it, which is exact on the grid and needs no interpolation.
/// </summary>
internal sealed class HuygensBox
{
    private readonly Timing _timing;
    private readonly Node _low;
    private readonly int _rowLength;
    private readonly int _probeCount;

    // From the box's low corner, for each axis: the lines, then the cell centres. The origin is the board's centre.
    private readonly double[][][] _positionsMm;

    // The electric current along x, y and z, then the magnetic.
    private readonly List<Element>[] _currents = [[], [], [], [], [], []];

    public HuygensBox(Model model, Probes probes)
    {
        _timing = model.Timing;
        var (low, high) = (model.Medium.Low, model.Medium.High);
        (low, high) = (new Node(low.I - 1, low.J - 1, low.K - 1), new Node(high.I + 1, high.J + 1, high.K + 1));
        _low = new Node(low.I - 1, low.J - 1, low.K - 1);
        _rowLength = (high.I - _low.I + Mesh.RowMultiple) / Mesh.RowMultiple * Mesh.RowMultiple;
        _positionsMm = [.. model.Grid.Axes.Select((axis, a) =>
        {
            var (lowMm, highMm) = model.Structure.BoardSpan(a);
            var cells = Enumerable.Range(_low[a], high[a] - _low[a] + 1);
            return new[] { cells.Select(i => axis.LinesMm[i]), cells.Select(axis.CentreMm) }
                .Select(positions => positions.Select(mm => mm - ((lowMm + highMm) / 2)).ToArray()).ToArray();
        })];

        for (int normal = 0; normal < 3; normal++)
        {
            for (int turn = 1; turn <= 2; turn++)
            {
                AddSide(model.Grid, probes, low, high, normal, turn, outward: -1);
                AddSide(model.Grid, probes, low, high, normal, turn, outward: 1);
            }
        }

        _probeCount = probes.Points.Count;
    }

    /// <summary>Five degrees, or finer where a large board's pattern has more lobes than that resolves.</summary>
    public Sphere SphereFor(double frequencyHz)
    {
        double radiusMm = Math.Sqrt(_positionsMm.Sum(axis => axis[0].Max(mm => mm * mm)));
        return new Sphere(36 * (1 + (int)(2 * Physics.WavenumberPerMm(frequencyHz) * radiusMm / 36)));
    }

    private void AddSide(Grid grid, Probes probes, Node low, Node high, int normal, int turn, int outward)
    {
        int along = (normal + turn) % 3, across = (normal + (2 * turn)) % 3;
        var corner = outward > 0 ? low.Step(normal, high[normal] - low[normal]) : low;
        for (int a = 0; a < high[along] - low[along]; a++)
        {
            for (int b = 0; b <= high[across] - low[across]; b++)
            {
                var edge = new FieldPoint(corner.Step(along, a).Step(across, b), along, IsMagnetic: false);
                var face = new FieldPoint(edge.Node.Step(normal, Math.Min(outward, 0)), across, IsMagnetic: true);
                double areaMm2 = (turn == 1 ? -outward : outward) * grid.LengthMm(edge) * grid.LengthMm(face);

                // J = n x H lies on the edge, and M = E x n on the face.
                _currents[along].Add(Place(edge.Node, probes.Add(face), areaMm2));
                _currents[3 + across].Add(Place(face.Node, probes.Add(edge), areaMm2));
            }
        }
    }

    private Element Place(Node node, int probe, double areaMm2) =>
        new(probe, areaMm2, node.J - _low.J, ((node.K - _low.K) * _rowLength) + node.I - _low.I);

    public Polarized[] Radiate(Recording recording, double wavenumberPerMm, Sphere sphere)
    {
        var spectra = new ComplexArray(_probeCount);
        recording.FillSpectra(wavenumberPerMm, spectra);

        // Scaled so that the squared magnitude is the realized gain: the source offers 1 / (8 R) of power.
        var scale = new Complex(0, -wavenumberPerMm * Math.Sqrt(Feed.Ohms / Physics.FreeSpaceOhms / Math.PI));
        var shift = _timing.MagneticShift(wavenumberPerMm);
        var sheets = Array.ConvertAll(_currents, _ => new ComplexArray(_rowLength * _positionsMm[2][0].Length));
        ComplexArray[][] phases = [.. _positionsMm.Select((axis, a) =>
            Array.ConvertAll(axis, mm => new ComplexArray(a == 0 ? _rowLength : mm.Length)))];
        var pattern = new Polarized[sphere.Count];
        var moments = new Complex[6];
        for (int n = 0; n < pattern.Length; n++)
        {
            var (sinPolar, cosPolar) = Math.SinCos(sphere.PolarRad(n));
            var (sin, cos) = Math.SinCos(sphere.AzimuthRad(n));
            if (sphere.AzimuthRad(n) == 0)
            {
                // A ring of directions shares its phases along y, so that axis is summed once for all of them.
                FillPhases(phases, 1, wavenumberPerMm * cosPolar);
                for (int c = 0; c < 6; c++)
                {
                    SumAlongY(_currents[c], spectra, phases[1][Stagger(c, 1)], sheets[c]);
                }
            }

            FillPhases(phases, 0, wavenumberPerMm * sinPolar * sin);
            FillPhases(phases, 2, wavenumberPerMm * sinPolar * cos);
            for (int c = 0; c < 6; c++)
            {
                var sum = SumSheet(sheets[c], phases[0][Stagger(c, 0)], phases[2][Stagger(c, 2)]);
                moments[c] = (c < 3 ? shift : 1) * scale * sum;
            }

            Complex Polar(int c) => (cosPolar * ((sin * moments[c]) + (cos * moments[c + 2]))) - (sinPolar * moments[c + 1]);
            Complex Azimuthal(int c) => (cos * moments[c]) - (sin * moments[c + 2]);
            pattern[n] = new Polarized(Polar(0) + Azimuthal(3), Azimuthal(0) - Polar(3));
        }

        return pattern;
    }

    private static int Stagger(int current, int axis) =>
        new FieldPoint(default, current % 3, current >= 3).IsMidCell(axis) ? 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumAlongY(List<Element> elements, ComplexArray spectra, ComplexArray phases, ComplexArray sheet)
    {
        sheet.Clear();
        foreach (var element in elements)
        {
            sheet[element.InSheet] += spectra[element.Probe] * phases[element.AlongY] * element.AreaMm2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex SumSheet(ComplexArray sheet, ComplexArray alongX, ComplexArray alongZ)
    {
        Complex sum = 0;
        for (int k = 0; k < alongZ.Real.Length; k++)
        {
            sum += alongZ[k] * alongX.Dot(sheet, k * _rowLength);
        }

        return sum;
    }

    private void FillPhases(ComplexArray[][] phases, int axis, double wavenumberPerMm)
    {
        foreach (var (target, positionsMm) in phases[axis].Zip(_positionsMm[axis]))
        {
            for (int i = 0; i < positionsMm.Length; i++)
            {
                (target.Imaginary[i], target.Real[i]) = MathF.SinCos((float)(wavenumberPerMm * positionsMm[i]));
            }
        }
    }

    private readonly record struct Element(int Probe, double AreaMm2, int AlongY, int InSheet);
}
