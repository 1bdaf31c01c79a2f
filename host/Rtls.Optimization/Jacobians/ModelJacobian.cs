namespace Rtls.Optimization;

/// <summary>The model's own derivatives, which cost no further simulation.</summary>
internal sealed class ModelJacobian : IJacobianStrategy
{
    public bool NeedsModelJacobian => true;

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator)
    {
        var jacobian = centre.Jacobian ?? throw new InvalidOperationException("The model left out the Jacobian that it offers.");
        double[] Column(Parameter parameter, int d) => [.. centre.Responses.Select((_, i) => jacobian[i, d] * parameter.Range)];
        return new LinearModel(centre, [.. simulator.Problem.Parameters.Select(Column)]);
    }
}
