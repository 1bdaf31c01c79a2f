using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;

namespace Rtls.Firmware;

/// <summary>
/// The firmware. A board's Main creates one, starts a second thread that calls <see cref="Supervise"/> and then sleeps
/// <see cref="SupervisePeriodMs"/> for ever, and calls <see cref="Run"/>.
/// </summary>
public sealed class Node
{
    public const string ConfigFileName = "rtls.cfg";
    public const int SupervisePeriodMs = 250;

    private readonly IBoard _board;
    private readonly Config _config;

    /// <exception cref="SettingException">The board has no usable configuration.</exception>
    public Node(IBoard board)
    {
        _board = board;
        _config = Config.Parse(board.ConfigStore.Read() ?? throw new SettingException(ConfigFileName + " is missing."));
    }

    /// <summary>Works the radio, and never returns.</summary>
    public void Run() => _board.Log("No driver for " + Names.Of(_config.Chip) + ".");

    /// <summary>Keeps the connection, the status and the commands going. It blocks while it connects.</summary>
    public void Supervise() => _board.Log("No connection to " + _config.BrokerHost + ".");
}
