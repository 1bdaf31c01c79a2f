namespace Rtls.Provisioning.Flashing;

/// <summary>A published build of nanoFramework's runtime.</summary>
internal sealed record Runtime(string Target, Version Version)
{
    /// <summary>Goes with the nanoFramework packages in Directory.Packages.props. Change them together.</summary>
    public static Version PinnedVersion { get; } = new(1, 17, 0, 339);

    public override string ToString() => $"{Target} {Version}";
}
