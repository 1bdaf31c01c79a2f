namespace Rtls.Positioning.Solving;

/// <summary>When a blink reached an anchor, in metres: the distance, plus a bias that all its arrivals share.</summary>
internal readonly record struct Arrival(int Anchor, double PseudorangeM, double Variance)
{
    /// <summary>The 10 cm that DW1000 radios are rated at: noise, and delays that vary with power and angle.</summary>
    public const double PathVariance = 0.1 * 0.1;
}
