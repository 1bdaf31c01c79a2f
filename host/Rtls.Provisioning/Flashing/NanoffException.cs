using System.Globalization;
using System.Text.RegularExpressions;
using Rtls.Provisioning.Tools;

namespace Rtls.Provisioning.Flashing;

/// <summary>A run of nanoff that has failed, whether or not nanoff thinks so.</summary>
internal sealed partial class NanoffException : ProvisioningException
{
    private NanoffException(string cause, int? code)
        : base(cause, Remedy(code)) => IsNoAnswer = code is 2000 or 2001 or 2002;

    /// <summary>No runtime answered, as on a new board or one that is still starting.</summary>
    public bool IsNoAnswer { get; }

    /// <summary>The code is read from the output, because Unix keeps only the low byte of an exit code.</summary>
    public static NanoffException Of(NanoffCall call, ToolOutput output)
    {
        var coded = output.Lines.Select(line => Code().Match(line)).LastOrDefault(match => match.Success);
        string? said = coded?.Value ?? output.Lines.FirstOrDefault(Complaint().IsMatch);
        string detail = said is not null ? $"It said: {said.TrimEnd('.')}."
            : output.ExitCode == 0 ? "It reported neither success nor an error."
            : $"It exited with code {output.ExitCode}.";
        return new NanoffException(
            $"nanoff failed to {call.Purpose}. {detail}",
            coded is null ? null : int.Parse(coded.Groups["code"].Value, CultureInfo.InvariantCulture));
    }

    private static string Remedy(int? code) => code switch
    {
        4005 or 6000 => "The port did not open. Close any serial monitor, and on Linux join the group 'dialout'.",
        6002 => "Another nanoFramework tool holds the port. Close it.",
        4001 => "The runtime needs a board with at least 4 MB of flash.",
        >= 4000 and <= 4004 =>
            "The ESP32's boot loader did not answer properly. Use a short data cable, and hold any BOOT or FLASH button down.",
        9000 => Nanoff.InstallRemedy,
        9005 => "That runtime was not found. Check the network, and choose one from 'nanoff --listtargets' with --runtime.",
        9006 or 9007 => "The runtime did not download. Check the network, and the room in your home folder.",
        _ => "Press the board's reset button, and try again.",
    };

    // "Error E4000: text" at normal verbosity, and "E4000" alone at minimal.
    [GeneratedRegex(@"(Error |^)E(?<code>[0-9]{4})\b.*")]
    private static partial Regex Code();

    [GeneratedRegex("^(Error|Exception|Unhandled exception|Cannot|Failed) ?")]
    private static partial Regex Complaint();
}
