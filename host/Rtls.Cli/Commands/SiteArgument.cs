using System.CommandLine;
using Rtls.Files;
using Rtls.Sites;

namespace Rtls.Cli.Commands;

/// <summary>A site file. Errors that the work finds in the site name the file.</summary>
internal sealed class SiteArgument : Argument<string>
{
    public SiteArgument()
        : base("SITE") => Description = "The site file: its room, anchors, tags and points, in TOML.";

    public T With<T>(ParseResult parsed, Func<Site, T> work)
    {
        string path = parsed.GetRequiredValue(this);
        return InputException.Within(path, () => work(SiteFile.Read(path)));
    }

    public async Task WithAsync(ParseResult parsed, Func<Site, Task> work)
    {
        try
        {
            await With(parsed, work);
        }
        catch (InputException e) when (e.File is null)
        {
            throw e.In(parsed.GetRequiredValue(this));
        }
    }
}
