using System.Buffers.Binary;
using System.Text;

namespace Rtls.Provisioning.Images;

internal sealed record AssemblyId(string Name, Version Version)
{
    public override string ToString() => $"{Name} {Version}";
}

/// <summary>What the header of a .pe file says. The layout is CLR_RECORD_ASSEMBLY, of nanoFramework's interpreter.</summary>
/// <param name="NativeChecksum">Of the methods that the runtime must supply. Zero if there are none.</param>
internal sealed record NanoAssembly(AssemblyId Id, uint NativeChecksum, IReadOnlyList<AssemblyId> References, int SizeBytes)
{
    private const int HeaderCrcAt = 8;
    private const int BodyCrcAt = 12;
    private const int NativeChecksumAt = 20;
    private const int VersionAt = 28;
    private const int NameAt = 36;
    private const int TablesAt = 40;
    private const int HeaderBytes = 124;
    private const int ReferenceBytes = 12;
    private const int ReferenceTable = 0;
    private const int StringTable = 11;
    private const int EndTable = 15;

    /// <summary>Reads the assembly with which the bytes begin.</summary>
    /// <exception cref="InvalidDataException">They hold none, or a damaged one.</exception>
    public static NanoAssembly Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderBytes || !bytes.StartsWith("NFMRK1"u8))
        {
            throw new InvalidDataException("no nanoFramework assembly begins here");
        }

        byte[] header = [.. bytes[..HeaderBytes]];
        header.AsSpan(HeaderCrcAt, sizeof(uint)).Clear();
        int size = Table(bytes, EndTable);
        if (Crc(header) != Word(bytes, HeaderCrcAt) || size < HeaderBytes || size > bytes.Length
            || Crc(bytes[HeaderBytes..size]) != Word(bytes, BodyCrcAt))
        {
            throw new InvalidDataException("an assembly is damaged or cut short");
        }

        try
        {
            return new NanoAssembly(ReadId(bytes, NameAt, VersionAt), Word(bytes, NativeChecksumAt), ReadReferences(bytes), size);
        }
        catch (ArgumentOutOfRangeException)
        {
            throw new InvalidDataException("an assembly's tables lie outside it");
        }
    }

    /// <summary>CRC-32 with the most significant bit first, from zero and not inverted. System.IO.Hashing's is another.</summary>
    public static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        foreach (byte next in bytes)
        {
            crc ^= (uint)next << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ (crc >> 31 == 1 ? 0x04C11DB7u : 0);
            }
        }

        return crc;
    }

    private static List<AssemblyId> ReadReferences(ReadOnlySpan<byte> bytes)
    {
        List<AssemblyId> references = [];
        for (int at = Table(bytes, ReferenceTable); at < Table(bytes, ReferenceTable + 1); at += ReferenceBytes)
        {
            references.Add(ReadId(bytes, at, at + 4));
        }

        return references;
    }

    private static AssemblyId ReadId(ReadOnlySpan<byte> bytes, int nameAt, int at) => new(
        ReadName(bytes, Half(bytes, nameAt)),
        new Version(Half(bytes, at), Half(bytes, at + 2), Half(bytes, at + 4), Half(bytes, at + 6)));

    /// <summary>Common strings are built into the runtime, and count down from FFFF. Two of them name assemblies.</summary>
    private static string ReadName(ReadOnlySpan<byte> bytes, int index)
    {
        const int BuiltInStrings = 860;
        return (ushort.MaxValue - index) switch
        {
            0x32D => "mscorlib",
            0x1D7 => "System.Threading",
            <= BuiltInStrings and var number => $"built-in name {number}",
            _ => UpToZero(bytes[(Table(bytes, StringTable) + index)..]),
        };

        static string UpToZero(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(text[..text.IndexOf((byte)0)]);
    }

    private static int Table(ReadOnlySpan<byte> bytes, int table) => (int)Word(bytes, TablesAt + (table * sizeof(uint)));

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    private static int Half(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);
}
