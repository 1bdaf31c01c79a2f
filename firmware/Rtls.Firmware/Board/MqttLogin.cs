namespace Rtls.Firmware.Board;

/// <summary>What a connection to the broker needs.</summary>
public sealed class MqttLogin
{
    /// <summary>The broker publishes the will after one and a half times this much silence.</summary>
    public const int KeepAliveS = 15;

    internal MqttLogin()
    {
    }

    public string Host { get; internal set; } = "";

    public int Port { get; internal set; }

    /// <summary>Use TLS, and check the broker's certificate against the provisioned authority.</summary>
    public bool Tls { get; internal set; }

    public string ClientId { get; internal set; } = "";

    /// <summary>Null for none.</summary>
    public string? User { get; internal set; }

    /// <summary>Null for none.</summary>
    public string? Password { get; internal set; }

    /// <summary>The will must be retained.</summary>
    public string WillTopic { get; internal set; } = "";

    public string WillMessage { get; internal set; } = "";
}
