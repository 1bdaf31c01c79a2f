namespace Rtls.Fdtd;

/// <summary>How fine the mesh is, and how long a run goes on.</summary>
public enum Fidelity
{
    /// <summary>For searching.</summary>
    Coarse,

    /// <summary>For most work.</summary>
    Normal,

    /// <summary>For finishing a design.</summary>
    Fine,

    /// <summary>Cells of half the size of <see cref="Fine"/>, for checking a result. It takes far longer.</summary>
    Finer,
}

internal static class FidelityNames
{
    /// <summary>As <c>--mesh</c> spells it.</summary>
    public static string Name(this Fidelity fidelity) => fidelity.ToString().ToLowerInvariant();
}
