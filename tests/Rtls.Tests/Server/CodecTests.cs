using CsCheck;
using Rtls.Positioning;
using Rtls.Sites.Recordings;

namespace Rtls.Tests.Server;

public sealed class CodecTests
{
    private static readonly Reception[] InSample =
    [
        new(2, "A", ReceptionKind.Blink, "é", 200, 3) { RxPowerDbm = -79.25f, FirstPathDbm = -0.125f },
        new(null, "A", ReceptionKind.Sync, "A", 7, 1, 128),
    ];

    /// <summary>Put together from the description in docs/service.md.</summary>
    private static readonly byte[] Sample = Convert.FromHexString(
        "0102" + "2E" + "000141" + "0102C3A9" + "C801" + "06" + "80808080808080808001" + "0BE1" + "0080000000BE"
        + "11" + "00" + "07" + "03" + "8001");

    [Fact]
    public void The_version_1_sample_is_read_and_written()
    {
        Assert.Equal(InSample, ReceptionCodec.Decode(Sample));
        Assert.Equal(Sample, ReceptionCodec.Encode(InSample));
    }

    [Fact]
    public void Any_batch_comes_back_unchanged()
    {
        var name = Gen.Int[0, 3].Select(n => new[] { "A1", "", "Küche <north>", "0200000000000B01" }[n]);
        var power = Gen.OneOf(Gen.Float, Gen.Short.Select(ReceptionCodec.FromCentiDbm)).Nullable();
        var reception = Gen.Select(
            Gen.Double.Nullable(), name, Gen.Enum<ReceptionKind>(), name, Gen.Long, Gen.Long.Array[2], power, power,
            (time, anchor, kind, source, sequence, ticks, whole, first) =>
                new Reception(time, anchor, kind, source, sequence, ticks[0], ticks[1])
                {
                    RxPowerDbm = whole,
                    FirstPathDbm = first,
                });

        reception.Array[0, 40].Sample(
            batch => Assert.Equal(batch, ReceptionCodec.Decode(ReceptionCodec.Encode(batch))), seed: "0000000000aa", threads: 1);
    }

    [Fact]
    public void Damaged_bytes_raise_one_kind_of_error()
    {
        for (int at = 0; at < Sample.Length; at++)
        {
            Assert.Throws<InvalidDataException>(() => ReceptionCodec.Decode(Sample[..at]));
            byte[] changed = [.. Sample[..at], 0xFF, .. Sample[(at + 1)..]];
            Assert.True(Record.Exception(() => ReceptionCodec.Decode(changed)) is null or InvalidDataException);
        }

        Assert.Contains("version 2", Assert.Throws<InvalidDataException>(() => ReceptionCodec.Decode([2, 0])).Message);
    }
}
