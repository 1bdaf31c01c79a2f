using Rtls.Files;
using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using Rtls.Simulation.Chips;
using Rtls.Sites;
using Rtls.Tests.Simulation;

namespace Rtls.Tests.Firmware;

/// <summary>What every row of the table must keep to. <see cref="DriverTests"/> runs each row's driver.</summary>
public sealed class ChipTableTests
{
    public static TheoryData<string> Chips => [.. ChipTable.Names];

    [Theory]
    [MemberData(nameof(Chips))]
    public void A_chip_has_a_name_of_its_own_and_rising_channels(string name)
    {
        var chip = Chip.Named(name);

        Assert.Matches("^[a-z0-9]+$", name);
        Assert.NotEmpty(chip.Channels);
        Assert.Equal(chip.Channels.Distinct().Order(), chip.Channels);
    }

    [Theory]
    [MemberData(nameof(Chips))]
    public void A_chip_comes_back_from_a_status_and_from_a_configuration_on_its_own_channels_alone(string name)
    {
        var chip = Chip.Named(name);

        Assert.Same(chip, Status.Parse(new Status { Online = true, Chip = chip }.ToPayload()).Chip);
        Assert.All(chip.Channels, channel => Assert.Same(chip, Config.Parse(Text(channel)).Chip));
        Assert.All(Enumerable.Range(0, 17).Except(chip.Channels), other => Assert.Throws<SettingException>(() => Text(other)));

        string Text(int channel) => new Config { Site = "lab", Role = Role.Tag, Chip = chip, Channel = channel }.ToText();
    }

    [Theory]
    [MemberData(nameof(Chips))]
    public void A_chip_has_a_model_with_its_typical_antenna_delay(string name) =>
        Assert.Equal(Chip.Named(name).TypicalAntennaDelayTicks, new Rig(name).Model.AntennaDelayTicks);

    [Fact]
    public void A_chip_without_a_model_is_refused_by_name() => Assert.StartsWith(
        "The virtual site has no model of the UNMODELLED.",
        Assert.Throws<InputException>(() => ChipModels.Create(new Unmodelled(), () => 0, new Random(1), null)).Message);

    [Theory]
    [InlineData("makerfabs-uwb", new[] { 1, 2, 3, 5 })]
    [InlineData("makerfabs-dw3000", new[] { 5, 9 })]
    public void A_profile_offers_only_channels_that_a_site_can_have(string board, int[] channels) =>
        Assert.Equal(channels, BoardProfile.Find(board, "").Channels);

    private sealed class Unmodelled : Chip
    {
        public override string Name => "unmodelled";

        public override int[] Channels => [5];

        public override int TypicalAntennaDelayTicks => 0;

        public override Transceiver Open(ISpiBus spi, IResetPin reset, IClock clock, Config config) => null;
    }
}
