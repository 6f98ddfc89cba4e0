using System.Net;
using System.Net.Sockets;

namespace Tablewright.Operations.Tests.Judging;

/// <summary>Stands before a test's server, and ends a connection at one of the client's packets: before it arrives, or after.</summary>
internal sealed class CuttingProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly (string Host, int Port) _server;
    private readonly bool _deliversLast;
    private int _packetsLeft;

    public CuttingProxy(string host, int port, int packets, bool deliversLast)
    {
        (_server, _packetsLeft, _deliversLast) = ((host, port), packets, deliversLast);
        _listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task RelayAsync(TcpClient accepted)
    {
        using var client = accepted;
        using var server = new TcpClient { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(_server.Host, _server.Port);
        _ = server.GetStream().CopyToAsync(client.GetStream());
        var buffer = new byte[65536];
        while (await client.GetStream().ReadAsync(buffer) is > 0 and var count)
        {
            var isLast = Interlocked.Decrement(ref _packetsLeft) == 0;
            if (isLast)
            {
                client.Close();
            }

            if (!isLast || _deliversLast)
            {
                await server.GetStream().WriteAsync(buffer.AsMemory(0, count));
            }

            if (isLast)
            {
                return;
            }
        }
    }
}
