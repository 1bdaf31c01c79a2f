using Rtls.Files;
using Rtls.Firmware.Wire;
using Rtls.Sites;

namespace Rtls.Server.Mqtt;

/// <summary>The topics that one client may publish to, and the filters that it may subscribe with.</summary>
internal sealed record Rights(Predicate<string> MayPublish, Predicate<string> MaySubscribe)
{
    public static readonly Rights All = new(_ => true, _ => true);
}

/// <summary>Who may use the embedded broker, and for what.</summary>
internal sealed class BrokerRules
{
    private readonly Dictionary<string, Rights> _boards;
    private readonly Dictionary<string, (Passphrase Password, Rights Rights)>? _logins;

    /// <summary>Fetches every password now, so that a missing one is an error at the start.</summary>
    public BrokerRules(Site site)
    {
        var boards = site.Nodes.Where(node => node.UsesWifi()).ToList();
        _boards = boards.Select(board => Topics.Id(board.Address)).ToDictionary(id => id, id => OfBoard(site.Id, id));
        if (!site.Service.AsksForLogins)
        {
            return;
        }

        _logins = [];
        Add(OperatorOf(site), OfOperator(site.Id));
        foreach (var board in boards)
        {
            Add(LoginOf(board), _boards[Topics.Id(board.Address)]);
        }

        foreach (var reader in site.Service.Readers)
        {
            Add(reader, new Rights(_ => false, filter => filter.StartsWith(SiteTopics.Tags(site.Id), StringComparison.Ordinal)));
        }

        void Add(SiteLogin login, Rights rights)
        {
            if (!_logins.TryAdd(login.User, (new Passphrase(login.Password.Reveal()), rights)))
            {
                throw login.Password.Error($"The user '{login.User}' has two logins.", "Give this one another name.");
            }
        }
    }

    /// <returns>Null for a client that is turned away.</returns>
    public Rights? Admit(string clientId, string? user, ReadOnlySpan<byte> password)
    {
        // Without logins the id is all there is to go by. That stops a mistake, though not a lie.
        if (_logins is null)
        {
            return _boards.GetValueOrDefault(clientId, Rights.All);
        }

        bool known = _logins.TryGetValue(user ?? "", out var login);
        return (known ? login.Password : Passphrase.Nobodys).Matches(password) ? login.Rights : null;
    }

    private static SiteLogin OperatorOf(Site site) => site.Broker is { User: { } user, Password: { } password }
        ? new SiteLogin(user, password)
        : throw new InputException(
            $"{site.Service.WhyLogins}, so the broker needs logins.",
            "Give [broker] a 'user', and password_env or password_file.");

    private static SiteLogin LoginOf(SiteNode board) => new(Topics.Id(board.Address), board.Password ?? throw new InputException(
        $"'{board.Name}' has no password of its own, so it could speak for any other board.",
        "Add derive_passwords = true to [broker], or give each board a password; then provision the boards."));

    private static Rights OfBoard(string siteId, string id)
    {
        var (own, commands) = (SiteTopics.FromAnchor(siteId, id), Topics.Command(siteId, id));
        return new Rights(own.Contains, filter => filter == commands);
    }

    private Rights OfOperator(string siteId)
    {
        var (commands, tags) = (_boards.Keys.Select(id => Topics.Command(siteId, id)).ToHashSet(), SiteTopics.Tags(siteId));
        return new Rights(topic => commands.Contains(topic) || topic.StartsWith(tags, StringComparison.Ordinal), _ => true);
    }
}
