using System.Numerics;
using Rtls.Antennas.Fitting;
using Rtls.Reports.Drawings;
using Rtls.Rf.Boards;
using static Rtls.Reports.Pages.Figures;

namespace Rtls.Reports.Pages;

/// <summary>A measurement beside the model before and after the fit, so that a poor fit shows.</summary>
internal static class FitPage
{
    public static Report Of(string name, double[] hz, Complex[] measured, FitResult fit, IEnumerable<string> warnings)
    {
        (string Name, Complex[] S11)[] curves =
            [("As designed, simulated", fit.Before), ("Fitted, simulated", fit.After), ("Measured", measured)];

        // With the delay left in, the curves would wind round the chart many times.
        var back = new Launch(-fit.Estimates[BoardFit.Delay].Value);
        var smith = new SmithChart([.. curves.Select(curve => Locus(curve.Name, curve.S11.Zip(hz, back.Apply)))], Feed.Ohms);
        var rows = fit.Estimates.Select(e => new[]
        {
            e.Name, Number(e.Value, e.Decimals), Number(e.Sigma, e.Decimals), e.IsDetermined ? "yes" : "no",
        });
        return new Report(
            name,
            "Fit to a measurement",
            warnings.Any() ? string.Join(' ', warnings) : null,
            [new("RMS misfit of S11", Number(fit.RmsAfter, 3), $"from {Number(fit.RmsBefore, 3)}"),
                new("Simulations", Number(fit.Simulations, 0))],
            [
                new Section("Estimates",
                    Block.Table("With their standard uncertainty", ["Quantity", "Estimate", "±", "Determined"], rows)),
                new Section("Reflection", Block.SideBySide(
                    Block.Figure(Sweep("|S11|", [.. curves.Select(c => Decibels(c.Name, hz, c.S11))]).Draw(), "Magnitude."),
                    Block.Figure(smith.Draw(), "Smith chart, with the fitted delay taken out."))),
            ]);
    }
}
