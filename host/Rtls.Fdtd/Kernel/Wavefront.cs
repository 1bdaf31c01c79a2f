using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Rtls.Fdtd.Kernel;

/// <summary>Time stepping as the wavefront sees it.</summary>
internal interface IPlaneStepper
{
    /// <summary>Takes one plane through one step, counted from 0.</summary>
    void Advance(int plane, int step);

    /// <summary>Called in order, by one thread at a time, once all planes are through so many steps. False stops.</summary>
    bool Continue(int steps);
}

/// <summary>
/// Orders the work for caches and threads. A sweep moves along the planes and takes each through several steps while it
/// is in cache, every step one plane behind the one before. Threads work as a bucket brigade: the first starts a sweep,
/// and each hands it on when the next is free. So a thread keeps to its own planes, and a slow core simply gets fewer.
/// Every plane sees the same inputs whoever advances it, so results do not depend on the number of threads.
/// </summary>
/// <remarks>
/// Sweeps are the temporal blocking of Wellein, Hager, Zeiser, Wittmann and Fehske, "Efficient Temporal Blocking for Stencil
/// Computations by Multicore-Aware Wavefront Parallelization" (2009). Their threads share a cache and run successive
/// wavefronts; the hand-over is this solver's. The position at which a sweep of three steps advances each of five planes:
/// <code>
/// plane    0 1 2 3 4
/// step 0   0 1 2 3 4
/// step 1   1 2 3 4 5
/// step 2   2 3 4 5 6
/// </code>
/// </remarks>
internal sealed class Wavefront(IPlaneStepper stepper, int planes, int stepsPerSweep, int threads)
{
    // What a thread's hand-over slot holds when it holds no turn: the thread is at work, or waits for a sweep.
    private const long Busy = -2;
    private const long Free = -1;

    // Of its even share of a sweep, a thread does this much before it may hand over. Without a least share, the hand-over
    // would wander along the planes and drag them from cache to cache. The value is chosen, not derived.
    private const double LeastShare = 0.85;

    // A turn is sweep x TurnsPerSweep + the plane of the sweep's first step.
    private readonly Slot[] _handOver = [.. Enumerable.Repeat(new Slot { Turn = Busy }, threads)];

    // The next turn of each sweep in flight, of which there are never more than threads.
    private readonly Slot[] _reached = new Slot[threads + 1];
    private volatile bool _stopped;
    private ExceptionDispatchInfo? _failure;

    private int TurnsPerSweep => planes + stepsPerSweep - 1;

    public void Run()
    {
        var helpers = Enumerable.Range(1, threads - 1)
            .Select(n => new Thread(() => Work(n)) { IsBackground = true, Name = "FDTD" }).ToList();
        helpers.ForEach(thread => thread.Start());
        Work(0);
        helpers.ForEach(thread => thread.Join());
        _failure?.Throw();
    }

    private void Work(int thread)
    {
        try
        {
            for (long round = 0; !_stopped; round++)
            {
                long turn = thread == 0 ? round * TurnsPerSweep : TakeOver(thread);
                Sweep(thread, (int)(turn / TurnsPerSweep), (int)(turn % TurnsPerSweep));
            }
        }
        catch (Exception e)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(e), null);
            _stopped = true;
        }
    }

    private long TakeOver(int thread)
    {
        Volatile.Write(ref _handOver[thread].Turn, Free);
        return WaitFor(ref _handOver[thread].Turn, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int thread, int sweep, int position)
    {
        int earliestHandOver = (int)((thread + LeastShare) * TurnsPerSweep / threads);
        long first = (long)sweep * TurnsPerSweep, ahead = 0;
        for (; !_stopped; position++)
        {
            if (thread + 1 < threads && position >= earliestHandOver && Volatile.Read(ref _handOver[thread + 1].Turn) == Free)
            {
                Volatile.Write(ref _handOver[thread + 1].Turn, first + position);
                return;
            }

            // The sweep before must have taken the next plane through its last step.
            long needed = first - TurnsPerSweep + Math.Min(position + stepsPerSweep + 1, TurnsPerSweep);
            ahead = ahead >= needed ? ahead : WaitFor(ref _reached[(sweep + threads) % _reached.Length].Turn, needed);
            int lastStep = Math.Min(position, stepsPerSweep - 1);
            for (int step = Math.Max(0, position - planes + 1); step <= lastStep && !_stopped; step++)
            {
                stepper.Advance(position - step, (sweep * stepsPerSweep) + step);
            }

            bool last = position == TurnsPerSweep - 1;
            if (last && !_stopped && !stepper.Continue((sweep + 1) * stepsPerSweep))
            {
                _stopped = true;
            }

            Volatile.Write(ref _reached[sweep % _reached.Length].Turn, first + position + 1);
            if (last)
            {
                return;
            }
        }
    }

    private long WaitFor(ref long turn, long least)
    {
        var spinner = default(SpinWait);
        while (Volatile.Read(ref turn) < least && !_stopped)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        return Math.Max(least, Volatile.Read(ref turn));
    }

    // A cache line of its own, so that one thread's writes do not slow another's reads. An array is not aligned to lines,
    // so the turn lies in the middle of two.
    [StructLayout(LayoutKind.Explicit, Size = 2 * NativeBuffer.CacheLineBytes)]
    private struct Slot
    {
        [FieldOffset(NativeBuffer.CacheLineBytes)]
        public long Turn;
    }
}
