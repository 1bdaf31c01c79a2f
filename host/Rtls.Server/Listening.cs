using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Rtls.Files;
using Rtls.Server.Mqtt;
using Rtls.Sites;

namespace Rtls.Server;

/// <summary>What the embedded broker and the HTTP host share.</summary>
internal static class Listening
{
    /// <returns>Null if the site names no certificate. Those after the first in its file are sent along as the chain.</returns>
    public static SslStreamCertificateContext? Certificate(SiteService service)
    {
        if (service.TlsFiles is not var (certificatePath, keyPath))
        {
            return null;
        }

        var chain = Authority.Read(certificatePath);
        try
        {
            using var paired = X509Certificate2.CreateFromPem(
                chain[0].ExportCertificatePem(), TextFile.ReadAll(keyPath, limitMegabytes: 1));

            // Windows serves TLS only with a key that has been imported.
            var imported = X509CertificateLoader.LoadPkcs12(paired.Export(X509ContentType.Pkcs12), null);
            return SslStreamCertificateContext.Create(imported, chain, offline: true);
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new InputException(
                "This file holds no private key that fits the certificate.",
                "Name the key with key_file, in PEM form and with no passphrase.", keyPath);
        }
    }

    /// <param name="remedy">For a port that is taken.</param>
    public static IOException Failure(string what, IPEndPoint wanted, Exception failure, string remedy)
    {
        var cause = failure.GetBaseException();
        return new IOException(
            $"{what} cannot listen on {wanted}: " + (cause as SocketException)?.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => $"another program has that port. {remedy}",
                SocketError.AddressNotAvailable => "this computer has no such address. Correct 'listen' in [service].",
                _ => $"{cause.Message.TrimEnd('.')}. Choose another port.",
            },
            failure);
    }
}
