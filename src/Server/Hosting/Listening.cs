using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Hemivar.Server.Hosting;

/// <summary>Where the host listens, and with which certificate.</summary>
internal static class Listening
{
    /// <summary>Checks the addresses and the certificate, and returns what sets the web server up for them.</summary>
    public static Action<KestrelServerOptions> Prepare(HostSettings settings)
    {
        var addresses = settings.Urls.Select(Parse).ToList();
        var chain = addresses.Exists(address => address.Secure) ? ReadCertificates(settings)
            : settings.CertificateFile is null ? null
            : throw new HostSetupException(
                "A certificate is given, but no address uses it.",
                "Add an https address to --urls, such as https://0.0.0.0:8443");
        return kestrel =>
        {
            kestrel.AddServerHeader = false;
            foreach (var (secure, address, port) in addresses)
            {
                void Secure(ListenOptions listen)
                {
                    if (secure)
                    {
                        listen.UseHttps(new HttpsConnectionAdapterOptions
                        {
                            ServerCertificate = chain![0],
                            ServerCertificateChain = chain,
                        });
                    }
                }

                if (address is null)
                {
                    kestrel.ListenLocalhost(port, Secure);
                }
                else
                {
                    kestrel.Listen(address, port, Secure);
                }
            }
        };
    }

    /// <summary>
    /// The address is null for localhost. Other names are refused: the web server takes them for every interface.
    /// </summary>
    private static (bool Secure, IPAddress? Address, int Port) Parse(string text)
    {
        var withoutStar = text.Replace("://*", "://[::]", StringComparison.Ordinal);
        if (Uri.TryCreate(withoutStar, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", PathAndQuery: "/" })
        {
            if (IPAddress.TryParse(url.Host, out var address) || url.Host == "localhost")
            {
                return (url.Scheme == "https", address ?? (url.Port == 0 ? IPAddress.Loopback : null), url.Port);
            }
        }

        throw new HostSetupException(
            $"The host cannot listen on '{text}'.",
            "Give http:// or https://, then localhost or an IP address (0.0.0.0 for all), and a port: http://127.0.0.1:8750");
    }

    /// <summary>The host's own certificate, with its key, and then the rest of its chain.</summary>
    private static X509Certificate2Collection ReadCertificates(HostSettings settings)
    {
        var file = settings.CertificateFile ?? throw new HostSetupException(
            "An https address needs a certificate.", "Give --certificate and --key, both PEM files.");
        try
        {
            X509Certificate2Collection chain = [];
            chain.ImportFromPemFile(file);

            // Windows cannot serve with a key that was read from PEM until it has been through PKCS #12.
            using var own = X509Certificate2.CreateFromPemFile(file, settings.KeyFile);
            chain[0] = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null);
            return chain;
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException
            or IOException or UnauthorizedAccessException)
        {
            throw new HostSetupException(
                $"Cannot use the certificate {file}: {error.Message}",
                "Give --certificate and --key as PEM files that belong together, the key without a password.",
                error);
        }
    }
}
