using System.CommandLine;
using Rtls.Campaigns.Plans;
using Rtls.Simulation;
using Rtls.Workflows;
using static Rtls.Cli.Commands.Campaigns.MetricsOutput;

namespace Rtls.Cli.Commands.Campaigns;

/// <summary><c>rtls campaign predict</c>.</summary>
internal sealed class PredictCommand(Terminal terminal)
{
    /// <summary>Below this, frames begin to get lost, which the prediction leaves out.</summary>
    private const double WeakDbm = -98;

    private readonly Argument<string> _plan = new("PLAN") { Description = "A plan, as for 'rtls campaign run'." };
    private readonly Option<string> _antenna =
        new("--antenna") { Description = "A design or board.json for every anchor, in place of the plan's.", HelpName = "file" };
    private readonly Option<string> _mesh = MeshOption.Create("fine");
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new PredictCommand(terminal).Build();

    private CommandWithExample Build()
    {
        var command = new CommandWithExample("predict", "Predict a design's accuracy at a site before it is built.",
            "rtls campaign predict plan.toml --antenna out/monopole/board.json") { _plan, _antenna, _mesh, _json };
        command.SetWork(Run);
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var plan = PlanFile.Read(parsed.GetRequiredValue(_plan));
        using var status = new StatusLine(terminal);
        var prediction = PlanPrediction.Of(
            plan, parsed.GetValue(_antenna), MeshOption.Parse(parsed.GetRequiredValue(_mesh)), status.Narrator, cancellation);
        status.Clear();
        double weakestDbm = prediction.Points.Min(point => point.Figures.WeakestDbm);
        if (weakestDbm < WeakDbm)
        {
            terminal.Warn($"The weakest path has {weakestDbm:F0} dBm. Frames will be lost, so expect worse than predicted.");
        }

        if (parsed.GetValue(_json))
        {
            PrintJson(prediction);
            return;
        }

        terminal.Out.WriteLine(
            $"Simulated, with no calibration and {Cm(prediction.LastingErrorM)} cm of lasting error on a path\n");
        TextTable.Print(terminal.Out, ["cm", "accuracy", "direction-dependent error", "weakest path (dBm)"],
        [
            .. prediction.Points.Select(p =>
                new[] { p.Point, Cm(p.Figures.AccuracyM), Cm(p.Figures.DirectionErrorM.Length), $"{p.Figures.WeakestDbm:F1}" }),
            ["all points", Cm(prediction.AccuracyM), Cm(prediction.DirectionErrorM), $"{weakestDbm:F1}"],
            ["floor, median", Cm(prediction.FloorMedians.AccuracyM), Cm(prediction.FloorMedians.DirectionErrorM), "-"],
        ]);
    }

    private void PrintJson(Prediction prediction) => terminal.WriteJson(new
    {
        prediction.AccuracyM,
        prediction.DirectionErrorM,
        Floor = new { prediction.FloorMedians.AccuracyM, prediction.FloorMedians.DirectionErrorM },
        Points = prediction.Points.Select(point => new
        {
            point.Point,
            point.Figures.AccuracyM,
            DirectionErrorM = point.Figures.DirectionErrorM.Length,
            point.Figures.WeakestDbm,
        }),
        Simulated = true,
    });
}
