using Rtls.Fdtd.Meshing;

namespace Rtls.Fdtd.Kernel;

/// <summary>
/// How a difference d along one axis enters an update: as <c>Scale d + MemoryScale m</c>, with <c>m = Decay m + d</c>.
/// The memory m is the absorber: Roden and Gedney, "Convolution PML (CPML): an efficient FDTD implementation of the CFS-PML
/// for arbitrary media" (2000), without a real stretch (kappa is 1).
/// </summary>
/// <remarks>The factor on d is moved out of the recursion into MemoryScale, which saves the kernel a multiplication.</remarks>
internal readonly record struct Derivative(float Scale, float MemoryScale, float Decay)
{
    // Nepers to a cell at the outer wall. Less lets the wall's echo through, and more makes the layer itself reflect.
    // It falls inward as the cube of the depth. This and the shifts are tuned, not derived.
    private const double Absorption = 3.6;

    // The frequency shift lets the layer take near fields as well, so that it can stand close to the board. It also spoils
    // the absorption below that frequency. So these, at the layer's two faces, are shares of the lowest wavenumber.
    private const double InnerShift = 0.5;
    private const double OuterShift = 0.25;

    /// <summary>For the magnetic field, across each cell; for the electric field, across each line.</summary>
    /// <param name="lowestPerMm">The wavenumber of the lowest frequency of interest.</param>
    public static Derivative[] Along(Axis axis, bool magnetic, double stepLightMm, double lowestPerMm)
    {
        var table = new Derivative[axis.Cells];

        // Line 0 is the outer wall. Its zero coefficients keep the electric field along it at zero.
        for (int i = magnetic ? 0 : 1; i < table.Length; i++)
        {
            double position = magnetic ? i + 0.5 : i, widthMm = magnetic ? axis.CellMm[i] : axis.DualMm[i];
            double depth = Math.Max(0, 1 - (Math.Min(position, axis.Cells - position) / axis.AbsorberCells));
            double sigma = Absorption / widthMm * depth * depth * depth;
            double alpha = lowestPerMm * (InnerShift + ((OuterShift - InnerShift) * depth));
            double decay = depth > 0 ? Math.Exp(-(sigma + alpha) * stepLightMm) : 0, scale = -stepLightMm / widthMm;
            table[i] = new Derivative((float)scale, (float)(scale * sigma * (decay - 1) / (sigma + alpha)), (float)decay);
        }

        return table;
    }
}
