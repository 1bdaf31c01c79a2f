using Rtls.Firmware.Radios;

namespace Rtls.Firmware.Settings;

/// <summary>The radios that the firmware drives, and so those that the host knows.</summary>
internal static class ChipTable
{
    /// <summary>Where none is named, the first that fits is taken. So a new one goes last.</summary>
    public static readonly Chip[] All = new Chip[]
    {
        new Dw1000Chip(),
        new Dw3000Chip(),
    };

    public static Chip Default => All[0];

    public static string[] Names
    {
        get
        {
            string[] names = new string[All.Length];
            for (int n = 0; n < All.Length; n++)
            {
                names[n] = All[n].Name;
            }

            return names;
        }
    }

    public static int HighestChannel
    {
        get
        {
            int highest = 0;
            foreach (var chip in All)
            {
                int last = chip.Channels[chip.Channels.Length - 1];
                highest = last > highest ? last : highest;
            }

            return highest;
        }
    }

    /// <exception cref="SettingException">The value names no chip.</exception>
    public static Chip Read(Fields fields, string key) => All[fields.Choice(key, Names)];

    /// <returns>Such as "1 to 5 or 7 on a dw1000, and 5 or 9 on a dw3000".</returns>
    public static string DescribeChannels()
    {
        string text = "";
        for (int n = 0; n < All.Length; n++)
        {
            text += (n == 0 ? "" : n == All.Length - 1 ? ", and " : ", ") + Describe(All[n].Channels) + " on a " + All[n].Name;
        }

        return text;
    }

    /// <summary>Three or more in a row are given as a range.</summary>
    private static string Describe(int[] channels)
    {
        string text = "";
        for (int first = 0, last; first < channels.Length; first = last + 1)
        {
            last = first;
            while (last + 1 < channels.Length && channels[last + 1] == channels[last] + 1)
            {
                last++;
            }

            last = last - first >= 2 ? last : first;
            text += first == 0 ? "" : last == channels.Length - 1 ? " or " : ", ";
            text += channels[first] + (last > first ? " to " + channels[last] : "");
        }

        return text;
    }
}
