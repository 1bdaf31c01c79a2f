using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Rtls.Fdtd.Meshing;
using static Rtls.Fdtd.Kernel.FieldLayout;

namespace Rtls.Fdtd.Kernel;

/// <summary>
/// The six field components, and their advance in time one plane of constant y at a time. The magnetic field is scaled
/// by the impedance of free space. <see cref="FieldLayout"/> says where each value lies.
/// </summary>
internal sealed unsafe class Fields : IDisposable
{
    // Both fields of so many cells take 96 KiB, which a second-level cache holds with their neighbours. Chosen, not derived.
    private const int StripCells = 4096;

    private readonly Grid _grid;
    private readonly NativeBuffer _values;
    private readonly NativeBuffer _extra;
    private readonly NativeBuffer _tables;
    private readonly RowRun[][] _runs;
    private readonly float[] _widthsMm;

    public Fields(Coefficients coefficients, double lowestPerMm)
    {
        _grid = coefficients.Medium.Grid;
        AssertFitsKernel(_grid.X);
        _widthsMm = Array.ConvertAll(_grid.X.CellMm, cell => (float)cell);
        var plans = new (RowPlan Magnetic, RowPlan Electric)[Planes][];
        Parallel.For(0, Planes, j => plans[j] =
            [.. Enumerable.Range(0, _grid.Z.Cells)
                .Select(k => (RowPlan.Of(coefficients, j, k, true), RowPlan.Of(coefficients, j, k, false)))]);

        _values = new NativeBuffer((Planes + (2 * GuardPlanes)) * PlaneFloats);
        _extra = new NativeBuffer(
            plans.SelectMany(plane => plane).Sum(row => (long)row.Magnetic.ExtraFloats + row.Electric.ExtraFloats));
        _tables = new NativeBuffer(TableLayout.Floats(_grid.X.Cells, _grid.Z.Cells));
        _runs = Schedule(plans, (float)coefficients.RelaxationRate, lowestPerMm);
    }

    public int Planes => _grid.Y.Cells;

    /// <summary>The memory that advancing one plane touches, on average.</summary>
    public long PlaneBytes => (_values.Length + _extra.Length) * sizeof(float) / Planes;

    private long PlaneFloats => (long)ComponentsPerRow * _grid.X.Cells * _grid.Z.Cells;

    public ref float this[long offset] => ref _values[offset];

    public long OffsetOf(FieldPoint point)
    {
        var node = point.Node;
        Debug.Assert(
            (uint)node.I < _grid.X.Cells && (uint)node.J < Planes && (uint)node.K < _grid.Z.Cells,
            "The point lies outside the grid, and would stand for another.");
        long component = ((long)ComponentsPerRow * node.K) + point.Axis + (point.IsMagnetic ? MagneticOffset : 0);
        return ((node.J + GuardPlanes) * PlaneFloats) + (component * _grid.X.Cells) + node.I;
    }

    /// <summary>Advances H and then E. The plane below must be one step ahead already, and the plane above must not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int plane)
    {
        Debug.Assert(_values.Start != null, "The fields have been disposed.");
        fixed (RowRun* first = _runs[plane])
        {
            for (RowRun* run = first, end = first + _runs[plane].Length; run < end; run++)
            {
                run->Advance(run);
            }
        }
    }

    /// <summary>A plane's field energy as if it were all air, which is close enough to watch a run decay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Energy(int plane)
    {
        double energy = 0;
        for (int k = _grid.Z.AbsorberCells; k < _grid.Z.Cells - _grid.Z.AbsorberCells; k++)
        {
            float* row = _values.Start + OffsetOf(new FieldPoint(new Node(0, plane, k), 0, IsMagnetic: false));
            var sum = Vector<float>.Zero;
            for (int i = 0; i < _widthsMm.Length; i += Vector<float>.Count)
            {
                var widths = new Vector<float>(_widthsMm, i);
                for (int component = 0; component < ComponentsPerRow; component++)
                {
                    var value = Vector.Load(row + (component * _widthsMm.Length) + i);
                    sum += widths * value * value;
                }
            }

            energy += Vector.Sum(sum) * _grid.Z.CellMm[k];
        }

        return energy * _grid.Y.CellMm[plane];
    }

    public void Dispose()
    {
        _values.Dispose();
        _extra.Dispose();
        _tables.Dispose();
    }

    [Conditional("DEBUG")]
    private static void AssertFitsKernel(Axis x)
    {
        Debug.Assert(ExtraLayout.EndColumns == Mesh.RowMultiple, "The mesh pads its rows for another kernel.");
        Debug.Assert(x.Cells % Vector<float>.Count == 0, "A component must be whole vectors.");
        Debug.Assert(x.Cells >= 2 * ExtraLayout.EndColumns, "The two ends of a row overlap.");
        Debug.Assert(x.AbsorberCells <= ExtraLayout.EndColumns, "The absorber reaches past the columns that have memories.");
        Debug.Assert(sizeof(Derivative) == TableLayout.FloatsPerDerivative * sizeof(float), "The tables along z would overlap.");
    }

    // A strip of H, then the same strip of E while it is still in the second-level cache.
    private RowRun[][] Schedule((RowPlan Magnetic, RowPlan Electric)[][] plans, float relaxationRate, double lowestPerMm)
    {
        int mostRows = Math.Max(1, StripCells / _grid.X.Cells);
        var (magnetic, electric) = (Template(true, relaxationRate, lowestPerMm), Template(false, relaxationRate, lowestPerMm));
        float* extra = _extra.Start;
        var runs = new RowRun[Planes][];
        for (int j = 0; j < Planes; j++)
        {
            List<RowRun> plane = [];
            for (int k = 0, rows; k < _grid.Z.Cells; k += rows)
            {
                var first = plans[j][k];
                var strip = plans[j].Skip(k).Take(mostRows)
                    .TakeWhile(row => row.Magnetic.Kind == first.Magnetic.Kind && row.Electric.Kind == first.Electric.Kind)
                    .ToArray();
                var corner = new Node(0, j, k);
                plane.Add(Place(magnetic, new FieldPoint(corner, 0, true), [.. strip.Select(row => row.Magnetic)], ref extra));
                plane.Add(Place(electric, new FieldPoint(corner, 0, false), [.. strip.Select(row => row.Electric)], ref extra));
                rows = strip.Length;
            }

            runs[j] = [.. plane];
        }

        Debug.Assert(extra == _extra.Start + _extra.Length, "The runs do not use up the extra data.");
        return runs;
    }

    // What all runs of one field share. Fills that field's half of the tables.
    private (RowRun Run, Derivative[] AlongY) Template(bool magnetic, float relaxationRate, double lowestPerMm)
    {
        var along = Array.ConvertAll(_grid.Axes, axis => Derivative.Along(axis, magnetic, _grid.StepLightMm, lowestPerMm));
        int columns = _grid.X.Cells;
        float* x = _tables.Start + TableLayout.AlongX(magnetic, columns);
        var z = (Derivative*)(_tables.Start + TableLayout.AlongZ(magnetic, columns, _grid.Z.Cells));
        _tables.AssertHoldsVectors(x, TableLayout.FloatsPerDerivative * columns);
        _tables.AssertHolds((float*)z, TableLayout.FloatsPerDerivative * _grid.Z.Cells);
        for (int i = 0; i < columns; i++)
        {
            x[(TableLayout.Scales * columns) + i] = along[0][i].Scale;
            x[(TableLayout.MemoryScales * columns) + i] = along[0][i].MemoryScale;
            x[(TableLayout.Decays * columns) + i] = along[0][i].Decay;
        }

        along[Z].CopyTo(new Span<Derivative>(z, _grid.Z.Cells));
        var run = new RowRun
        {
            AlongX = (byte*)x,
            AlongZ = z,
            ComponentBytes = columns * sizeof(float),
            PlaneBytes = (nint)PlaneFloats * sizeof(float),
            RelaxationRate = relaxationRate,
        };
        return (run, along[Y]);
    }

    private RowRun Place((RowRun Run, Derivative[] AlongY) template, FieldPoint first, RowPlan[] rows, ref float* extra)
    {
        var run = template.Run;
        run.Advance = RowKernel.For(first.IsMagnetic, rows[0].Kind);
        run.Target = (byte*)(_values.Start + OffsetOf(first));
        run.Extra = (Vector<float>*)extra;
        run.AlongY = template.AlongY[first.Node.J];
        run.AlongZ += first.Node.K;
        run.Rows = rows.Length;
        AssertWithinValues(first, rows.Length);
        foreach (var row in rows)
        {
            _extra.AssertHoldsVectors(extra, row.ExtraFloats);
            row.Material.AsSpan().CopyTo(new Span<float>(extra, row.ExtraFloats));
            extra += row.ExtraFloats;
        }

        return run;
    }

    // A run reads its own rows, and the same rows one plane away. Its neighbours along x and z lie between the two.
    [Conditional("DEBUG")]
    private void AssertWithinValues(FieldPoint first, int rows)
    {
        float* own = _values.Start + OffsetOf(first with { IsMagnetic = false });
        long floats = (long)rows * ComponentsPerRow * _grid.X.Cells;
        Debug.Assert(first.Node.K + rows <= _grid.Z.Cells, "The run leaves its plane.");
        _values.AssertHoldsVectors(own, floats);
        _values.AssertHoldsVectors(first.IsMagnetic ? own + PlaneFloats : own - PlaneFloats, floats);
    }
}
