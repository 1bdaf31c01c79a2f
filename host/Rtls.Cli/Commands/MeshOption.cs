using System.CommandLine;
using Rtls.Fdtd;

namespace Rtls.Cli.Commands;

/// <summary><c>--mesh</c>.</summary>
internal static class MeshOption
{
    private static readonly string[] Names = [.. Enum.GetValues<Fidelity>().Select(mesh => mesh.Name())];

    public static Option<string> Create(string usual = "normal") =>
        new Option<string>("--mesh")
        {
            Description = "The field solver's cells. Finer is slower and more accurate.",
            HelpName = string.Join('|', Names),
            DefaultValueFactory = _ => usual,
        }.AcceptOnlyFromAmong(Names);

    public static Fidelity Parse(string name) => Enum.Parse<Fidelity>(name, ignoreCase: true);
}
