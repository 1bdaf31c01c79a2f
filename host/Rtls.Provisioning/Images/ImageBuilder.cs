using System.Text.RegularExpressions;
using Rtls.Files;
using Rtls.Provisioning.Tools;

namespace Rtls.Provisioning.Images;

/// <summary>Compiles the firmware's sources, which this assembly carries, with the .NET SDK.</summary>
internal static partial class ImageBuilder
{
    private const string ProjectFolder = $"firmware/{FirmwareImage.ApplicationName}";
    private const int MostErrorsShown = 5;
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(15);

    /// <summary>No build server is left running, because it would hold files in the folder that is then removed.</summary>
    public static IReadOnlyList<string> Arguments { get; } =
    [
        "build", ProjectFolder, "--configuration", "Release", "--disable-build-servers", "--nologo", "-m:1", "-p:NanoImage=true",
        "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false",
    ];

    public static async Task<FirmwareImage> BuildAsync(string imagePath, CancellationToken cancellation)
    {
        AtomicFile.CheckWritable(imagePath);

        // MSBuild and NuGet obey files in every folder above, so the build stays out of the shared temporary one.
        using var folder = new PrivateFolder(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create));
        Unpack(folder);
        var dotnet = Tool.Dotnet() with
        {
            WorkingFolder = folder.Path,
            Variables = new() { ["DOTNET_CLI_UI_LANGUAGE"] = "en" },
        };
        var output = await dotnet.RunAsync(Arguments, Limit, cancellation);
        if (output.ExitCode != 0)
        {
            throw Explain(output.Lines);
        }

        try
        {
            return FirmwareImage.Write(imagePath, File.ReadLines(Path.Combine(folder.Path, ProjectFolder, "obj/assemblies.txt")));
        }
        catch (InvalidDataException e)
        {
            throw new ProvisioningException(
                $"The image would not run: {e.Message}.", "Check the nanoFramework versions in Directory.Packages.props.");
        }
    }

    public static void Unpack(PrivateFolder folder)
    {
        foreach (string name in typeof(FirmwareImage).Assembly.GetManifestResourceNames())
        {
            folder.Write(name.Replace('\\', '/'), TextFile.Embedded<FirmwareImage>(name));
        }
    }

    /// <summary>Turns the output of a failed build into one message.</summary>
    public static ProvisioningException Explain(IReadOnlyList<string> lines)
    {
        const string Sources = "See 'dotnet nuget list source', or build on another machine and bring the image for --image.";
        var errors = lines.Select(line => Error().Match(line)).Where(match => match.Success).DistinctBy(m => m.Value).ToList();
        string[] packages = [.. lines.Select(line => MissingPackage().Match(line).Groups["name"].Value).Except([""])];
        if (packages.Length > 0)
        {
            return new($"NuGet's sources lack the pinned version of {string.Join(", ", packages)}.", Sources);
        }

        if (errors.Any(error => error.Groups["code"].Value == "NU1301"))
        {
            return new("NuGet cannot reach a source of packages.", $"Check the network. {Sources}");
        }

        if (lines.Any(line => line.Contains("No .NET SDKs were found", StringComparison.Ordinal)))
        {
            return new("Only the .NET runtime is installed.", "Install the .NET 10 SDK.");
        }

        var shown = errors.Count > 0 ? errors.Take(MostErrorsShown).Select(e => e.Value) : lines.TakeLast(MostErrorsShown);
        return new("The firmware did not build.", $"dotnet said:{string.Concat(shown.Select(line => $"\n  {line}"))}");
    }

    [GeneratedRegex(@"[^/\\]*: error (?<code>[A-Z]+\d+)?.*?(?= \[[^\]]*\]$|$)")]
    private static partial Regex Error();

    [GeneratedRegex(@"error NU110[123]: Unable to find (a stable )?package '?(?<name>[\w.]*\w)")]
    private static partial Regex MissingPackage();
}
