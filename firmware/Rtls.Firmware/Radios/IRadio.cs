namespace Rtls.Firmware.Radios;

/// <summary>A UWB transceiver. Frames exclude the checksum.</summary>
internal interface IRadio
{
    /// <summary>The calibrated time from the start of a delayed send to the pulse leaving the antenna.</summary>
    int TransmitDelayTicks { get; }

    /// <summary>Frames since boot that the radio noticed but could not deliver.</summary>
    uint ReceiveErrors { get; }

    /// <summary>The 40-bit counter.</summary>
    long ReadTicks();

    /// <summary>Moves a waiting frame into <paramref name="frame"/> and listens again. Never blocks.</summary>
    bool TryReceive(ReceivedFrame frame);

    /// <summary>Sends at once, and stays off afterwards.</summary>
    void Send(byte[] frame);

    /// <summary>Sends when the counter reaches <paramref name="ticks"/>, and is deaf until then.</summary>
    /// <returns>False if that moment has passed.</returns>
    bool TrySendAt(byte[] frame, long ticks);
}
