namespace Rtls.Firmware.Roles;

/// <summary>What a board does. A role has no thread and never sleeps, so it runs alike on a board and in virtual time.</summary>
internal interface IRole
{
    bool SendsSyncs { get; }

    /// <summary>How long the radio may go without a frame before it is taken to be stuck.</summary>
    long LongestSilenceMs { get; }

    /// <summary>Does whatever is due. Call it again when the radio has a frame, or at the time returned.</summary>
    /// <returns>The uptime in ms at which there is more to do, or long.MaxValue if only a frame can bring work.</returns>
    long Poll();
}
