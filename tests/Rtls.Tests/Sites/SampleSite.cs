using Rtls.Sites;

namespace Rtls.Tests.Sites;

/// <summary>The sample site with boards, in a folder of its own together with the files that it names.</summary>
internal sealed class SampleSite : IDisposable
{
    public const string WifiPassword = "wi\"fi \\ sécret";
    public const string BrokerPassword = "broker=secret";
    public const string ShelfPassword = "shelf secret";

    public SampleSite()
    {
        File.Copy(Paths.InRepository("tests/Rtls.Tests/Samples/site-v1-boards.toml"), Path);
        File.Copy(Paths.InRepository("tests/Rtls.Tests/Samples/board-profile-v1.toml"), ProfilePath);
        Scratch.Write("wifi.txt", $"\uFEFF{WifiPassword}\r\n");
        Scratch.Write("broker.txt", $"{BrokerPassword}\n");
        Scratch.Write("shelf.txt", ShelfPassword);
    }

    public Scratch Scratch { get; } = new();

    public string Path => Scratch.PathOf("site.toml");

    public string ProfilePath => Scratch.PathOf("board-profile-v1.toml");

    public Site Read() => SiteFile.Read(Path);

    /// <summary>Replaces text in the site file, or in another.</summary>
    public void Edit(string old, string replacement, string path = null) => Scratch.Edit(path ?? Path, old, replacement);

    public void Dispose() => Scratch.Dispose();
}
