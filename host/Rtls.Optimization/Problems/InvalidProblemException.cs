namespace Rtls.Optimization;

/// <summary>A problem that cannot be optimized as stated. The caller knows which file stated it, and adds that.</summary>
public sealed class InvalidProblemException(string cause, string remedy) : Exception($"{cause} {remedy}")
{
    /// <summary>What is wrong, as a sentence.</summary>
    public string Cause => cause;

    /// <summary>What to do about it, as a sentence.</summary>
    public string Remedy => remedy;

    internal static void ThrowUnless(bool condition, string cause, string remedy)
    {
        if (!condition)
        {
            throw new InvalidProblemException(cause, remedy);
        }
    }
}
