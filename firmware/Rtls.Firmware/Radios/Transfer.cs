using System;

namespace Rtls.Firmware.Radios;

/// <summary>One SPI transfer with its header filled in, made once and run many times.</summary>
internal sealed class Transfer
{
    public readonly byte[] Sent;
    public readonly byte[] Received;

    /// <summary>Where the data begins, in both arrays.</summary>
    public readonly int At;

    public Transfer(byte[] header, int dataBytes)
    {
        At = header.Length;
        Sent = new byte[At + dataBytes];
        Received = new byte[At + dataBytes];
        Array.Copy(header, Sent, At);
    }

    /// <summary>Fills the data, low byte first.</summary>
    public Transfer With(ulong value)
    {
        for (int n = At; n < Sent.Length; n++, value >>= 8)
        {
            Sent[n] = (byte)value;
        }

        return this;
    }
}
