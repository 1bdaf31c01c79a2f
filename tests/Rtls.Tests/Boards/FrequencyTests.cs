using Rtls.Files;
using Rtls.Rf;

namespace Rtls.Tests.Boards;

public sealed class FrequencyTests
{
    [Theory]
    [InlineData("4.1GHz", 4.1e9, "4.1 GHz")]
    [InlineData(" 500 MHz ", 5e8, "500 MHz")]
    [InlineData("6489.6\u00a0mhz", 6.4896e9, "6.4896 GHz")]
    [InlineData("1.06e10Hz", 10.6e9, "10.6 GHz")]
    public void A_number_with_a_unit_is_read_exactly(string typed, double hz, string shown) =>
        Assert.Equal((hz, shown), (Frequency.Parse(typed), Frequency.Format(hz)));

    [Theory]
    [InlineData("3.1", "has no unit")]
    [InlineData("3,1GHz", "decimal point")]
    [InlineData("-1GHz", "above zero")]
    [InlineData("NaN GHz", "not a frequency")]
    [InlineData("", "not a frequency")]
    public void Anything_else_is_refused_with_the_remedy(string typed, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Frequency.Parse(typed)).Message);
}
