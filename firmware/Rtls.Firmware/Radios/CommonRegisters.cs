namespace Rtls.Firmware.Radios;

/// <summary>Where a chip keeps the registers that <see cref="Transceiver"/> uses.</summary>
internal sealed class CommonRegisters(int status, int channel, int sendBuffer, int receiveBuffer)
{
    public readonly int Status = status;
    public readonly int Channel = channel;
    public readonly int SendBuffer = sendBuffer;
    public readonly int ReceiveBuffer = receiveBuffer;
}
