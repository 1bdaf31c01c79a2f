using System.CommandLine;
using Rtls.Campaigns.Calibrating;
using Rtls.Sites.Calibrations;

namespace Rtls.Cli.Commands.Campaigns;

/// <summary><c>rtls calibrate</c>.</summary>
internal static class CalibrateCommand
{
    public static Command Create(Terminal terminal)
    {
        static Option<string> File(string name, string description, string kind = "table") =>
            new(name) { Description = description, HelpName = kind, Required = true };
        var anchors = File("--anchors", "The anchors: anchor,x_m,y_m,z_m.");
        var receptions = File("--receptions", "Raw timestamps, as for 'rtls locate'.");
        var tags = File("--tags", "Where the tags stood: tag,x_m,y_m,z_m, and from_s,to_s for one that was moved.");
        var (output, json) = (File("--out", "Where to write the calibration.", "toml"), CommonOptions.Json());
        var overwrite = new OverwriteOption();
        var command = new CommandWithExample("calibrate", "Find anchors' delays and the power bias from tags at known points.",
            "rtls calibrate --anchors anchors.csv --receptions receptions.csv --tags tags.csv --out calibration.toml")
        {
            anchors, receptions, tags, output, overwrite, json,
        };
        command.SetWork(Run);
        return command;

        void Run(ParseResult parsed, CancellationToken cancellation)
        {
            string path = parsed.GetRequiredValue(output);
            string[] inputs = [.. new[] { anchors, receptions, tags }.Select(parsed.GetRequiredValue)];
            using var results = overwrite.Begin(terminal, parsed, inputs);
            results.AddFile(path);
            var (fit, simulated) = StatusLine.While(
                terminal, "reading", () => KnownTags.FitDelays(inputs[0], inputs[1], inputs[2], cancellation));
            CalibrationFile.Write(path, fit.ToCalibration(simulated));
            fit.Warnings.ToList().ForEach(terminal.Warn);
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(new Dictionary<string, object?>(DelayOutput.ToJson(fit)) { ["calibration"] = path });
                return;
            }

            DelayOutput.Print(terminal.Out, fit);
            terminal.Out.WriteLine($"Calibration: {path}");
        }
    }
}
