using Rtls.Campaigns.Calibrating;
using Rtls.Campaigns.Feedback;
using Rtls.Campaigns.Storing;
using Rtls.Reports;
using Rtls.Reports.Pages;
using Rtls.Sites.Calibrations;

namespace Rtls.Workflows;

/// <summary>What a campaign says of one type of antenna, and the file of goals for its successor.</summary>
internal sealed record AntennaFeedback(AntennaFinding Found, string GoalsPath);

/// <summary>The way back from the field: a calibration for the engine, and goals for the next antenna.</summary>
internal sealed record CampaignFeedback(
    DelayFit Fit, IReadOnlyList<AntennaFeedback> Antennas, string CalibrationPath, string ReportPath, bool Simulated)
{
    /// <summary>Fits the campaign's delays, and writes the files that docs/feedback.md lists.</summary>
    public static CampaignFeedback Write(CampaignStore store, string name, string folder, CancellationToken cancellation)
    {
        var (setup, simulated) = (store.Setup, store.Read().Simulated);
        var fit = SolvingAgain.FitDelays(store, cancellation);
        AntennaFinding[] findings = [.. fit.Antennas.Select(antenna => AntennaFinding.Of(antenna, fit, setup))];

        // A type's name is users' text, so its file is known by its number.
        string GoalsPath(int type) => Path.Combine(folder, type == 0 ? "goals.toml" : $"goals-{type + 1}.toml");
        var feedback = new CampaignFeedback(
            fit, [.. findings.Select((found, type) => new AntennaFeedback(found, GoalsPath(type)))],
            Path.Combine(folder, "calibration.toml"), Report.PathIn(folder), simulated);

        CalibrationFile.Write(feedback.CalibrationPath, fit.ToCalibration(simulated));
        foreach (var (found, goalsPath) in feedback.Antennas)
        {
            GoalsFile.Write(goalsPath, found, setup, simulated);
        }

        AntennaFinding.WriteTable(Path.Combine(folder, "delays.csv"), findings, simulated);
        FeedbackPage.Of(name, simulated, fit, findings).Write(feedback.ReportPath);
        return feedback;
    }
}
