using System.Numerics;
using Rtls.Antennas.Fitting;
using Rtls.Reports.Drawings;
using Rtls.Rf;
using Rtls.Rf.Boards;
using static Rtls.Reports.Pages.Figures;

namespace Rtls.Reports.Pages;

/// <summary>A measurement beside the model before and after the fit, so that a poor fit shows.</summary>
internal static class FitPage
{
    private const string Causes = "The parts add as squares. Misfit: what the model leaves unexplained. Mesh: from the move "
        + "between two meshes. Launch: the connectors. Thickness: the substrate's tolerance. Copper: its thickness and loss, "
        + "which the solver leaves out. Assumed: what the measurement leaves open about the materials. Rivals: other "
        + "permittivities that fit nearly as well.";

    public static Report Of(string name, Measurement measurement, FitResult fit, IEnumerable<string> warnings) => new(
        name,
        fit.IsPoor ? "A poor fit to a measurement. Nothing was corrected." : "Fit to a measurement",
        warnings.Any() ? string.Join(' ', warnings) : null,
        [
            new($"RMS misfit of {measurement.Names}", Number(fit.RmsAfter, 3), $"from {Number(fit.RmsBefore, 3)}"),
            new("Range", $"{FrequencyBand.Around(measurement.Hz)}"),
            new("Simulations", Number(fit.Simulations, 0)),
        ],
        [Estimates(fit), .. measurement.Traces.Select((trace, n) => Curves(measurement.Hz, trace, fit, n))]);

    private static Section Estimates(FitResult fit) => new(
        "Estimates",
        Block.Table(
            $"With their standard uncertainty. The substrate's hold at {Frequency.Format(fit.CentreHz)}.",
            ["Quantity", "Estimate", "±", "Determined"],
            fit.Estimates.Select(e =>
                new[] { e.Name, Number(e.Value, e.Decimals), Number(e.Sigma, e.Decimals), e.IsDetermined ? "yes" : "no" })),
        Block.Table(
            Causes,
            ["Uncertainty of", .. fit.Estimates[0].Uncertainty.Parts.Select(part => part.Name)],
            fit.Materials.Select(e =>
                (string[])[e.Name, .. e.Uncertainty.Parts.Select(part => Number(part.Sigma, e.Decimals))])));

    private static Section Curves(double[] hz, MeasuredTrace trace, FitResult fit, int index)
    {
        (string Name, Complex[] S)[] curves =
            [("As designed, simulated", fit.Before[index]), ("Fitted, simulated", fit.After[index]), ("Measured", trace.Values)];
        var (to, from) = trace.Parameter;
        string title = $"{(to == from ? "Reflection" : "Transmission")}, {trace.Parameter}";
        var magnitude = Block.Figure(
            Sweep($"|{trace.Parameter}|", [.. curves.Select(curve => Decibels(curve.Name, hz, curve.S))]).Draw(),
            trace.HasPhase ? "Magnitude." : "Magnitude. No phase was measured.");
        return new Section(title, trace.HasPhase
            ? Block.SideBySide(magnitude, to == from ? Smith(hz, curves, fit.Launches[to]) : Phase(hz, curves))
            : magnitude);
    }

    private static Markup Smith(double[] hz, (string Name, Complex[] S)[] curves, Launch launch)
    {
        // With the delay left in, the curves would wind round the chart many times.
        var back = new Launch(-launch.DelayPs);
        var chart = new SmithChart([.. curves.Select(curve => Locus(curve.Name, curve.S.Zip(hz, back.Apply)))], Feed.Ohms);
        return Block.Figure(chart.Draw(), "Smith chart of this port's reflection, with the fitted delay taken out.");
    }

    // The last curve is the measured one.
    private static Markup Phase(double[] hz, (string Name, Complex[] S)[] curves)
    {
        Series Lead((string Name, Complex[] S) curve) => new(curve.Name, [.. hz.Select((at, n) =>
            (at / 1e9, double.RadiansToDegrees((curve.S[n] * Complex.Conjugate(curves[^1].S[n])).Phase)))]);
        var chart = new Chart(new Axis("Frequency", "GHz"), new Axis("Phase", "°"), [.. curves[..^1].Select(Lead)]);
        return Block.Figure(chart.Draw(), "Phase, less the measured one.");
    }
}
