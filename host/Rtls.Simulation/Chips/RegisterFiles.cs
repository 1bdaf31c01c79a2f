namespace Rtls.Simulation.Chips;

internal readonly record struct Register(int File, int Offset, int Bytes, ulong AtReset = 0);

/// <summary>A chip's memory, and which of it the model knows. Its registers are looked up by the manual's names.</summary>
internal sealed class RegisterFiles(IReadOnlyDictionary<string, Register> table)
{
    private readonly Dictionary<int, byte[]> _files = table.Values.GroupBy(register => register.File)
        .ToDictionary(file => file.Key, file => new byte[file.Max(register => register.Offset + register.Bytes)]);

    private readonly ILookup<int, KeyValuePair<string, Register>> _byFile = table.ToLookup(entry => entry.Value.File);

    public ulong this[string name]
    {
        get
        {
            Span<byte> word = stackalloc byte[8];
            word.Clear();
            Bytes(name).CopyTo(word);
            return BitConverter.ToUInt64(word);
        }

        set => BitConverter.GetBytes(value).AsSpan(0, table[name].Bytes).CopyTo(Bytes(name));
    }

    public Span<byte> Bytes(string name) => _files[table[name].File].AsSpan(table[name].Offset, table[name].Bytes);

    /// <returns>The register that holds all of these bytes, or null.</returns>
    public string? NameOf(int file, int offset, int bytes) => _byFile[file]
        .FirstOrDefault(entry => offset >= entry.Value.Offset && offset + bytes <= entry.Value.Offset + entry.Value.Bytes).Key;

    /// <summary>A read may run on through its file's later registers.</summary>
    public bool CanRead(int file, int offset, int bytes) =>
        NameOf(file, offset, 1) is not null && offset + bytes <= _files[file].Length;

    public Span<byte> At(int file, int offset, int bytes) => _files[file].AsSpan(offset, bytes);

    public void Reset()
    {
        foreach (var (name, register) in table)
        {
            Bytes(name).Clear();
            if (register.AtReset != 0)
            {
                this[name] = register.AtReset;
            }
        }
    }
}
