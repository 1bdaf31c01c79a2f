using Rtls.Firmware.Board;

namespace Rtls.Simulation.Chips;

internal enum ChipFault
{
    None,

    /// <summary>The data line floats high.</summary>
    OffTheBus,

    /// <summary>Every transfer throws.</summary>
    BusThrows,

    /// <summary>It answers as usual, but neither hears nor sends until it is reset.</summary>
    Wedged,
}

/// <summary>What two radios must agree on to hear each other.</summary>
internal readonly record struct Waveform(int Channel, int PreambleCode);

/// <summary>
/// A chip as its SPI bus and its reset pin show it. Broken rules have the effect that they have on a real chip, and are listed.
/// A board runs ahead of the site's time while it works, so the chip takes its time from its board.
/// </summary>
internal abstract class ChipModel(IReadOnlyDictionary<string, Register> table, Func<double> boardNowS, Random random)
    : ISpiBus, IResetPin
{
    private readonly Random _resets = random.Fork();
    private double _releasedS = double.NegativeInfinity;
    private bool _powered;
    private int _hertz;

    /// <summary>Each rule that the host has broken, once.</summary>
    public HashSet<string> Violations { get; } = [];

    public ChipFault Fault { get; set; }

    public long Transfers { get; private set; }

    /// <summary>The factory's one-time memory. Words that are not listed read as zero.</summary>
    public Dictionary<ulong, ulong> Otp { get; } = [];

    public RegisterFiles Registers { get; } = new(table);

    public required RadioFrontEnd FrontEnd { get; init; }

    /// <summary>The true delay between the chip's timestamp point and the antenna, each way.</summary>
    public abstract int AntennaDelayTicks { get; }

    protected double NowS => boardNowS();

    protected double SinceResetS => NowS - _releasedS;

    protected abstract double StartUpS { get; }

    protected abstract int FastestHertz { get; }

    public void SetSpeed(int hertz) => _hertz = hertz;

    public void Hold()
    {
        _releasedS = double.PositiveInfinity;
        Fault = Fault == ChipFault.Wedged ? ChipFault.None : Fault;
        Forget();
    }

    public void Release() => _releasedS = NowS;

    /// <summary>A dip in the supply: the chip resets without the host's knowledge.</summary>
    public void BrownOut() => Forget();

    public void Transfer(byte[] sent, byte[] received)
    {
        Transfers++;
        if (!_powered)
        {
            Forget();
        }

        Array.Fill(received, Fault == ChipFault.OffTheBus ? byte.MaxValue : (byte)0);
        if (Fault == ChipFault.BusThrows)
        {
            throw new IOException("SPI transfer failed");
        }

        if (Fault != ChipFault.OffTheBus
            && Require(sent.Length == received.Length, "a transfer's buffers differ in length")
            && Require(SinceResetS >= StartUpS, "SPI before the chip has started")
            && Require(_hertz > 0 && _hertz <= FastestHertz, "SPI too fast for the system clock"))
        {
            Decode(sent, received);
        }
    }

    /// <summary>A frame has been received whole.</summary>
    /// <param name="ticks">The counter when the pulse reached the chip.</param>
    public abstract void OnFrame(byte[] frame, long ticks, double powerDbm);

    /// <summary>A frame's start was noticed, but it could not be decoded.</summary>
    public abstract void OnDamagedFrame();

    public void OnSent() => Registers["SYS_STATUS"] |= 0xF0;

    protected abstract void Decode(byte[] sent, byte[] received);

    protected abstract void OnReset();

    protected abstract void BeforeRead(string name);

    /// <param name="written">The register as it would be if all the bytes not written were zero.</param>
    protected abstract void AfterWrite(string name, ulong written);

    protected bool Require(bool kept, string rule)
    {
        if (!kept)
        {
            Violations.Add(rule);
        }

        return kept;
    }

    protected bool IsTuned(params (string Name, ulong Mask, ulong Value)[] settings) =>
        settings.All(wanted => (Registers[wanted.Name] & wanted.Mask) == wanted.Value
            || Require(false, $"{wanted.Name} is mistuned"));

    protected void Read(int file, int offset, Span<byte> data)
    {
        if (Require(Registers.CanRead(file, offset, data.Length), "a read of no known register"))
        {
            BeforeRead(Registers.NameOf(file, offset, 1)!);
            Registers.At(file, offset, data.Length).CopyTo(data);
        }
    }

    protected void Write(int file, int offset, ReadOnlySpan<byte> data)
    {
        string? name = Registers.NameOf(file, offset, data.Length);
        if (name is null || name.EndsWith("BUFFER", StringComparison.Ordinal))
        {
            if (Require(name is not null, "a write to no known register"))
            {
                data.CopyTo(Registers.At(file, offset, data.Length));
            }

            return;
        }

        ulong before = Registers[name];
        Registers[name] = 0;
        data.CopyTo(Registers.At(file, offset, data.Length));
        ulong written = Registers[name];

        // A status bit is cleared by writing a one to it.
        Registers[name] = name == "SYS_STATUS" ? before & ~written : before;
        if (name != "SYS_STATUS")
        {
            data.CopyTo(Registers.At(file, offset, data.Length));
        }

        AfterWrite(name, written);
    }

    protected byte[] FrameToSend(int bytesWithChecksum) =>
        Registers.Bytes("TX_BUFFER")[..Math.Max(bytesWithChecksum - 2, 0)].ToArray();

    private void Forget()
    {
        _powered = true;
        Registers.Reset();
        FrontEnd.Restart(_resets.NextInt64(1L << 40));
        OnReset();
    }
}
