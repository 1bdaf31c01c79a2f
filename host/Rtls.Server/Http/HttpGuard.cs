using System.Net;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Rtls.Files;
using Rtls.Sites;

namespace Rtls.Server.Http;

/// <summary>Stands before every request. Only an endpoint that is marked <c>AllowAnonymous</c> is spared the token.</summary>
internal sealed class HttpGuard
{
    private const string Scheme = "Bearer ";
    private const int ShortestToken = 16;

    private readonly bool _isLoopback;
    private readonly Passphrase? _token;

    public HttpGuard(SiteService service)
    {
        _isLoopback = service.IsLoopback;
        if (!service.AsksForLogins)
        {
            return;
        }

        var secret = service.Token ?? throw new InputException(
            $"{service.WhyLogins}, so HTTP needs a token.", "Add token_env or token_file to [service].");
        _token = secret.Reveal() is { Length: >= ShortestToken } token && token.All(c => c is > ' ' and <= '~')
            ? new Passphrase(token)
            : throw secret.Error(
                $"A token is {ShortestToken} or more ASCII characters, with no spaces.", "Make one with: openssl rand -hex 16");
    }

    public static IResult Refusal(int status, string reason) => Results.Json(new { Error = reason }, statusCode: status);

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        (headers.XContentTypeOptions, headers.CacheControl) = ("nosniff", "no-store");
        return Objection(context) is { } refusal ? refusal.ExecuteAsync(context) : next(context);
    }

    private static bool NamesLoopback(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // The scheme is left aside, because a proxy in front may have taken TLS off.
    private static bool IsOwn(string origin, HostString host) =>
        origin.EndsWith($"://{host}", StringComparison.OrdinalIgnoreCase);

    private IResult? Objection(HttpContext context)
    {
        // Another site can point its own name at 127.0.0.1, and the browser would then let it read the answers.
        var request = context.Request;
        if (_isLoopback && !NamesLoopback(request.Host.Host))
        {
            return Refusal(StatusCodes.Status403Forbidden, "Address this service as localhost or 127.0.0.1.");
        }

        if (request.Headers.Origin is { Count: > 0 } origin && !IsOwn(origin.ToString(), request.Host))
        {
            return Refusal(StatusCodes.Status403Forbidden, "Another site's page cannot use this service.");
        }

        if (_token is null || context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null || HasToken(request))
        {
            return null;
        }

        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Refusal(StatusCodes.Status401Unauthorized, "Send the site's token as: Authorization: Bearer TOKEN");
    }

    private bool HasToken(HttpRequest request) => request.Headers.Authorization.ToString() is var given
        && given.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && _token!.Matches(Encoding.UTF8.GetBytes(given[Scheme.Length..].Trim()));
}
