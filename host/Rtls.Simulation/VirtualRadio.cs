using Rtls.Firmware.Hardware;

namespace Rtls.Simulation;

/// <summary>A transceiver with one receive buffer, behind a driver that takes a few milliseconds to empty it.</summary>
internal sealed class VirtualRadio(VirtualTime time, Air air, Random random) : IRadio
{
    private const double QuickestReadS = 3e-3;
    private const double SlowestReadS = 5e-3;
    private const double HalfWrapS = 8.6;

    private readonly Crystal _crystal = new(random.Fork());
    private (byte[] Bytes, long Ticks, short CentiDbm)? _readable;
    private double _deafUntilS;

    public event Action? FrameReady;

    /// <summary>Null while the board is out of the room.</summary>
    public Mount? Mount { get; set; }

    /// <summary>A typical DW1000's.</summary>
    public int TransmitDelayTicks => 16436;

    public uint ReceiveErrors { get; private set; }

    public long ReadTicks() => _crystal.Read(time.NowS);

    public bool TryReceive(ReceivedFrame frame)
    {
        if (_readable is not var (bytes, ticks, centiDbm))
        {
            return false;
        }

        // With no echoes, all the power is in the first path.
        bytes.CopyTo(frame.Bytes, 0);
        (frame.Length, frame.Ticks, frame.PowerCentiDbm, frame.FirstPathCentiDbm) = (bytes.Length, ticks, centiDbm, centiDbm);
        _readable = null;
        return true;
    }

    public void Send(byte[] frame) => air.Carry(this, [.. frame]);

    public bool TrySendAt(byte[] frame, long ticks)
    {
        // The mask is restated here so that the firmware's own is put to the test.
        double leavesS = _crystal.Next((ticks >> 9 << 9) + TransmitDelayTicks, time.NowS);
        if (leavesS - time.NowS > HalfWrapS)
        {
            return false;
        }

        byte[] copy = [.. frame];
        _deafUntilS = Math.Max(_deafUntilS, leavesS);
        time.At(leavesS, () => air.Carry(this, copy));
        return true;
    }

    /// <summary>A frame leaves the far end of a link now.</summary>
    public void Hear(byte[] frame, Link link, AirCounts counts)
    {
        // Drawn whatever the outcome, so that two antennas tried with one seed meet the same luck.
        var (luck, noise, readS) = (random.NextDouble(), random.Gaussian(), random.Between(QuickestReadS, SlowestReadS));
        if (time.NowS < _deafUntilS)
        {
            counts.MissedWhileBusy++;
        }
        else if (luck < link.LossProbability)
        {
            counts.Lost++;
            ReceiveErrors++;
        }
        else
        {
            counts.Received++;
            long ticks = _crystal.Read(time.NowS + link.DelayS + (noise * link.NoiseS));
            _deafUntilS = time.NowS + readS;
            time.At(_deafUntilS, () =>
            {
                _readable = (frame, ticks, (short)Math.Round(100 * link.PowerDbm));
                FrameReady?.Invoke();
            });
        }
    }
}
