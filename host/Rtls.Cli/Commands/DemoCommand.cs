using System.CommandLine;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Tuning;
using Rtls.Campaigns;
using Rtls.Cli.Commands.Antennas;
using Rtls.Fdtd;
using Rtls.Files.Toml;
using Rtls.Reports;
using Rtls.Reports.Pages;
using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Sites;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls demo</c>: the whole loop, on the files that ship in <c>hardware/</c>.</summary>
internal sealed class DemoCommand(Terminal terminal)
{
    // Both campaigns take it, so that they differ in the anchors' antennas alone.
    private const int Seed = 1;

    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to leave the results.",
        HelpName = "folder",
        DefaultValueFactory = _ => Path.Combine("out", "demo"),
    };
    private readonly TuningArguments _tuning = new();
    private readonly OverwriteOption _overwrite = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new DemoCommand(terminal).Build();

    private static T Shipped<T>(string path, Func<string, string, T> parse) =>
        parse(StarterFiles.Text($"hardware/{path}"), Path.GetFileName(path));

    private CommandWithExample Build()
    {
        var command = new CommandWithExample(
            "demo", "Design an antenna, try it in a virtual site, and report.", "rtls demo --out out/demo")
        {
            _out, _overwrite, _json,
        };
        _tuning.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string folder = parsed.GetRequiredValue(_out), page = Report.PathIn(folder);
        using var results = _overwrite.Begin(terminal, parsed);
        results.AddFolder(folder, Report.FileName);
        var site = SiteFile.Read(Shipped("sites/paper-room.toml", TomlFile.Parse));
        var monopole = Shipped("antennas/spline-monopole.toml", Design.Parse);

        terminal.Error.WriteLine("1/4  Optimizing the spline monopole");
        var tuning = await Task.Run(() => _tuning.Optimize(terminal, parsed, monopole, cancellation), cancellation);
        TuningFiles.Write(Path.Combine(folder, "prototype"), tuning);
        cancellation.ThrowIfCancellationRequested();

        terminal.Error.WriteLine("2/4  Solving the stock antenna, and both far fields");
        var disc = Shipped("antennas/disc-monopole.toml", Design.Parse);
        var stockAntenna = StatusLine.While(
            terminal, "solving", () => Assessment.Of(disc, disc.Start, Fidelity.Normal, cancellation));
        var (stockPulse, prototypePulse) =
            StatusLine.While(terminal, "far fields", () => (Pulse(stockAntenna), Pulse(tuning.After)));
        ChannelResponse Pulse(Assessment antenna) =>
            new(antenna.Solution.FarFieldAt(site.Channel.FrequenciesHz, cancellation), site.Channel);

        terminal.Error.WriteLine("3/4  Simulating a campaign with stock antennas on the anchors");
        var stock = new Contender(stockAntenna, stockPulse, await CampaignAsync(site, stockPulse, stockPulse, cancellation));
        terminal.Error.WriteLine("4/4  Simulating it again with the prototype");
        var prototype =
            new Contender(tuning.After, prototypePulse, await CampaignAsync(site, prototypePulse, stockPulse, cancellation));

        var (stockCampaign, prototypeCampaign) = (stock.Run.ToCampaign(), prototype.Run.ToCampaign());
        CampaignCsv.Write(Path.Combine(folder, "stock.csv"), stockCampaign);
        CampaignCsv.Write(Path.Combine(folder, "prototype.csv"), prototypeCampaign);
        var comparison = Comparison.Of(stockCampaign, prototypeCampaign);
        LoopPage.Of(tuning, site, stock, prototype, comparison).Write(page);
        Print(tuning, comparison, page, parsed.GetValue(_json));
    }

    private async Task<SimulatedCampaign> CampaignAsync(
        Site site, ChannelResponse anchors, ChannelResponse tags, CancellationToken cancellation)
    {
        using var status = new StatusLine(terminal);
        return await CampaignSimulator.RunAsync(
            site, anchors.Table, tags.Table, Seed, share => status.Show($"{share:P0}"), cancellation);
    }

    private void Print(TuningResult tuning, Comparison comparison, string page, bool asJson)
    {
        var (antenna, stock, prototype) = (tuning.After, comparison.A, comparison.B);
        if (!antenna.MeetsLimits)
        {
            terminal.Warn($"{LoopPage.MissedLimits} Allow more simulations or more time.");
        }

        if (asJson)
        {
            terminal.WriteJson(new
            {
                Report = page,
                Simulations = tuning.Steps.Count,
                antenna.Board.AreaMm2,
                antenna.WorstS11Db,
                antenna.MeetsLimits,
                Stock = new { stock.AccuracyM, stock.PrecisionM },
                Prototype = new { prototype.AccuracyM, prototype.PrecisionM },
                Verdict = comparison.VerdictName,
                Simulated = true,
            });
            return;
        }

        terminal.Out.WriteLine($"Simulated antenna: worst S11 {antenna.WorstS11Db:F2} dB in {antenna.Board.AreaMm2:F1} mm^2, "
            + $"after {tuning.Steps.Count} simulations and {tuning.Elapsed.TotalSeconds:F0} s.");
        terminal.Out.WriteLine(
            $"Simulated accuracy / precision: stock {100 * stock.AccuracyM:F1} / {100 * stock.PrecisionM:F1} cm, "
            + $"prototype {100 * prototype.AccuracyM:F1} / {100 * prototype.PrecisionM:F1} cm.");
        terminal.Out.WriteLine(comparison.Explain("the stock antenna", "The prototype"));
        terminal.Out.WriteLine($"Report: {page}");
    }
}
