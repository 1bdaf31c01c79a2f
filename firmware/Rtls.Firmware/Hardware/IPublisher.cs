namespace Rtls.Firmware.Hardware;

/// <summary>The way to the MQTT broker.</summary>
internal interface IPublisher
{
    /// <summary>Copies the first <paramref name="length"/> bytes for sending. Never blocks.</summary>
    /// <returns>False if the link is down or busy, in which case nothing was sent.</returns>
    bool TryPublish(string topic, byte[] payload, int length);
}
