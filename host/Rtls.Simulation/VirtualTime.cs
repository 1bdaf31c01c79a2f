namespace Rtls.Simulation;

/// <summary>True time at the virtual site. It jumps from one event to the next; simultaneous ones keep their order.</summary>
internal sealed class VirtualTime
{
    private readonly PriorityQueue<Action, (double TimeS, long Order)> _events = new();
    private long _scheduled;

    public double NowS { get; private set; }

    public void At(double timeS, Action action) => _events.Enqueue(action, (Math.Max(timeS, NowS), _scheduled++));

    public void RunUntil(double endS)
    {
        while (_events.TryPeek(out _, out var next) && next.TimeS <= endS)
        {
            NowS = next.TimeS;
            _events.Dequeue()();
        }

        NowS = endS;
    }
}
