using System.Diagnostics;
using Rtls.Files.Tables;
using Rtls.Workflows;

namespace Rtls.Cli;

/// <summary>One line of progress that rewrites itself on a terminal, and stays silent in a pipe.</summary>
internal sealed class StatusLine : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Lock _turn = new();
    private readonly Terminal _terminal;
    private readonly Timer? _clock;
    private readonly TableProgress? _tables;
    private Func<string>? _text;

    /// <summary>Its seconds run on by themselves, and it tells how far any table has been read meanwhile.</summary>
    /// <param name="text">What to show until the work has more to say.</param>
    public StatusLine(Terminal terminal, string? text = null)
    {
        _terminal = terminal;
        if (terminal.IsInteractive)
        {
            _clock = new Timer(_ => Draw(), null, Interval, Interval);
            _tables = new TableProgress((name, share) => Show($"{Path.GetFileName(name)}, {share:P0}"));
        }

        if (text is not null)
        {
            Show(text);
        }
    }

    /// <summary>For work that tells its stages, its progress and its doubts.</summary>
    public Narrator Narrator => new(_terminal.Error.WriteLine, Show, _terminal.Warn);

    /// <summary>For work that tells nothing of its progress itself.</summary>
    public static T While<T>(Terminal terminal, string text, Func<T> work)
    {
        using var status = new StatusLine(terminal, text);
        return work();
    }

    public void Show(string text) => Follow(() => text);

    /// <param name="text">Is asked from another thread, several times a second.</param>
    public void Follow(Func<string> text)
    {
        if (Interlocked.Exchange(ref _text, text) is null)
        {
            Draw();
        }
    }

    /// <summary>Leaves the line empty until the next <see cref="Show"/>.</summary>
    public void Clear()
    {
        lock (_turn)
        {
            _text = null;
            _terminal.ShowStatus("");
        }
    }

    public void Dispose()
    {
        _clock?.Dispose();
        _tables?.Dispose();
        Clear();
    }

    private void Draw()
    {
        lock (_turn)
        {
            if (_terminal.IsInteractive && _text is { } text)
            {
                _terminal.ShowStatus($"{Stopwatch.GetElapsedTime(_started).TotalSeconds,4:F0} s  {text()}");
            }
        }
    }
}
