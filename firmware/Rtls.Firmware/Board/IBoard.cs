namespace Rtls.Firmware.Board;

/// <summary>All that the firmware needs of a board. Each Open method is called once at most, with pins from the file.</summary>
public interface IBoard
{
    IClock Clock { get; }

    IConfigStore ConfigStore { get; }

    INetwork Network { get; }

    IMqttConnection Mqtt { get; }

    /// <summary>The radio's bus, in SPI mode 0. Its speed is set before the first transfer.</summary>
    ISpiBus OpenSpi(int clockPin, int misoPin, int mosiPin, int selectPin);

    IResetPin OpenReset(int pin);

    IIndicator OpenIndicator(int pin);

    /// <summary>Must differ from one boot to the next.</summary>
    int NextRandom();

    /// <summary>Restarts the processor. Either thread may call it.</summary>
    void Reboot();

    /// <summary>A line for the serial console. It never holds a secret.</summary>
    void Log(string line);
}
