using Rtls.Firmware.Board;

namespace Rtls.Firmware.Radios;

/// <summary>A chip's registers. An address is the register file times 0x10000, plus the offset.</summary>
internal abstract class RegisterBus(ISpiBus spi)
{
    public readonly ISpiBus Spi = spi;

    public Transfer Reader(int address, int bytes) => new(Header(address >> 16, address & 0xFFFF, false), bytes);

    public Transfer Writer(int address, int bytes) => new(Header(address >> 16, address & 0xFFFF, true), bytes);

    public void Run(Transfer transfer) => Spi.Transfer(transfer.Sent, transfer.Received);

    /// <summary>Allocates, so it is for starting up.</summary>
    public uint Read(int address, int bytes)
    {
        var transfer = Reader(address, bytes);
        Run(transfer);
        uint value = 0;
        for (int n = bytes - 1; n >= 0; n--)
        {
            value = (value << 8) | transfer.Received[transfer.At + n];
        }

        return value;
    }

    /// <summary>Allocates, so it is for starting up.</summary>
    public void Write(int address, int bytes, uint value) => Run(Writer(address, bytes).With(value));

    protected abstract byte[] Header(int file, int offset, bool write);
}
