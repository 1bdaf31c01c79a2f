namespace Rtls.Fdtd;

internal enum Fidelity
{
    Coarse,
    Normal,
    Fine,
}
