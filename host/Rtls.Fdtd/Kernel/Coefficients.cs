using Rtls.Fdtd.Materials;
using Rtls.Fdtd.Meshing;

namespace Rtls.Fdtd.Kernel;

/// <summary>A medium in the kernel's terms: a factor on each value's update, and the strength of its relaxation.</summary>
/// <remarks>
/// The substrate's polarization P relaxes toward <c>relaxing E</c> (Debye), and is stepped by the trapezoidal rule. The kernel
/// keeps <c>state = rate (P - rate relaxing E / 2)</c> in its place, since that can be advanced before the new E is known:
/// <code>
/// lag    = state - strength E       which is rate (P - relaxing E)
/// state -= rate lag
/// E     += factor (curl + lag)
/// </code>
/// </remarks>
internal sealed class Coefficients
{
    /// <param name="relaxationPerMm">The wavenumber at which the substrate has its stated permittivity and loss tangent.</param>
    public Coefficients(Medium medium, double relaxationPerMm)
    {
        Medium = medium;
        double angle = relaxationPerMm * medium.Grid.StepLightMm;
        RelaxationRate = 2 * angle / (2 + angle);
    }

    public Medium Medium { get; }

    /// <summary>The trapezoidal rule's share of the lag that is made up in one step.</summary>
    public double RelaxationRate { get; }

    public (float Factor, float Strength) At(FieldPoint point)
    {
        var (node, low, high) = (point.Node, Medium.Low, Medium.High);
        if (node.I < low.I || node.I > high.I || node.J < low.J || node.J > high.J || node.K < low.K || node.K > high.K)
        {
            return (1, 0);
        }

        if (point.IsMagnetic)
        {
            double open = Medium.OpenFace(point.Axis, node);
            return (open > 0 ? (float)(1 / open) : 0, 0);
        }

        var (instant, relaxing) = Medium.Edge(point.Axis, node);
        double lagging = RelaxationRate * relaxing;
        return ((float)(1 / (instant + (lagging / 2))), (float)(lagging * (1 - (RelaxationRate / 2))));
    }
}
