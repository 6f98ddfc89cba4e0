using System.Diagnostics;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace Tablewright.Operations.Tests;

[Collection(nameof(ObservingTests))]
public sealed class ConnectionTests
{
    private static readonly Query<string> WhoAmI = Statement<string>(
        $"SELECT concat_ws(' ', current_user, current_database(), current_setting('application_name'), current_setting('work_mem'))");

    [Theory]
    [InlineData("postgresql://USER:SECRET@HOST:PORT/NAME?application_name=a&options=-c%20work_mem%3D5MB")]
    [InlineData("postgres://USER:RAW@HOST:PORT/NAME?application_name=a&options=-c%20work_mem%3D5MB")]
    [InlineData("POSTGRES:///NAME?host=HOST&port=PORT&user=USER&password=SECRET&fallback_application_name=a&options=-cwork_mem=5MB")]
    [InlineData("postgres://USER:SECRET@HOST:1,HOST:PORT/NAME?application_name=a&options=-cwork_mem=5MB&load_balance_hosts=disable")]
    [InlineData("postgres://USER:SECRET@/other?dbname=NAME&host=HOST,HOST&port=PORT,PORT&application_name=a&options=-cwork_mem=5MB")]
    [InlineData(
        "postgres://USER:SECRET@HOST:PORT/NAME?target_session_attrs=read-write&keepalives=1&keepalives_idle=30&keepalives_count=3"
        + "&gssencmode=disable&sslsni=1&channel_binding=prefer&connect_timeout=5000&client_encoding=auto&ssl_min_protocol_version=TLSv1.2"
        + "&tcp_user_timeout=0&sslrootcert=&application_name=a&options=-cwork_mem=5MB")]
    [InlineData("hostaddr=HOST port = PORT dbname=NAME user=USER password='RAW' application_name=a options='-c work_mem=5MB'")]
    public async Task What_libpq_takes_reaches_PostgreSQL(string form)
    {
        const string Password = "p?s=s@w:o/rd;#";
        await using var space = await Workspace.CreateAsync("postgres");
        var (server, role) = (new NpgsqlConnectionStringBuilder(space.Connection), $"caller_{Guid.NewGuid():N}");
        await space.ExecuteAsync($"CREATE ROLE {role} LOGIN PASSWORD '{Password}'");
        (string, string)[] parts =
        [
            ("USER", role), ("HOST", server.Host!), ("PORT", $"{server.Port}"), ("NAME", server.Database!), ("RAW", Password),
            ("SECRET", Uri.EscapeDataString(Password)),
        ];

        await using (var db = new PostgresDatabase(parts.Aggregate(form, (text, part) => text.Replace(part.Item1, part.Item2))))
        {
            Assert.Equal($"{role} {server.Database} a 5MB", await WhoAmI.SingleAsync(db));
        }

        await space.ExecuteAsync($"DROP ROLE {role}");
    }

    [Theory]
    [InlineData("postgres", "postgresql+asyncpg://ann:s3cret@127.0.0.1/shop?sslmode=require", "scheme")]
    [InlineData("postgres", "postgres://ann:s3cret/shop", "port")]
    [InlineData("postgres", "postgres://127.0.0.1/shop?password=a&s3cret", "neither libpq nor Npgsql")]
    [InlineData("postgres", "postgres://127.0.0.1/shop?sslmode=s3cret", "'sslmode'")]
    [InlineData("postgres", "postgres://ann:s3cret@127.0.0.1/shop?sslcrl=revoked.pem", "nothing for libpq's 'sslcrl'")]
    [InlineData("postgres", "Host=127.0.0.1;Password=a;s3cret=1", "setting 3")]
    [InlineData("postgres", "Host=127.0.0.1;Port=s3cret", "setting 2")]
    [InlineData("mysql", "jdbc:mysql://ann:s3cret@127.0.0.1/shop?a=b", "scheme")]
    [InlineData("mysql", "mysql://ann:s3cret/shop", "port")]
    [InlineData("mysql", "Server=127.0.0.1;Password='a;b';s3cret=1", "does not know")]
    [InlineData("sqlite", "postgres://ann:s3cret@127.0.0.1/shop?a=b", "scheme")]
    public void A_bad_connection_string_is_explained_and_never_quoted(string dialect, string text, string cause)
    {
        var error = Assert.Throws<ArgumentException>(() => dialect switch
        {
            "postgres" => new PostgresDatabase(text),
            "mysql" => new MySqlDatabase(text),
            _ => (Database)new SqliteDatabase(text),
        });

        Assert.Contains(cause, error.Message);
        Assert.DoesNotContain("s3cret", error.ToString());
    }

    [Fact]
    public async Task Required_TLS_with_a_root_certificate_accepts_only_a_server_that_it_signed()
    {
        var folder = Directory.CreateTempSubdirectory("tablewright-roots-");
        using var key = RSA.Create(2048);
        var cluster = ThrowawayCluster.Start();
        cluster.UseTls(Certify("right"), key.ExportPkcs8PrivateKeyPem());
        Certify("unrelated");
        var server = new NpgsqlConnectionStringBuilder(cluster.ConnectionString);
        string[] forms =
        [
            $"postgres://postgres:{server.Password}@{server.Host}:{server.Port}/postgres?sslmode=require&sslrootcert={folder.FullName}/",
            $"{cluster.ConnectionString};SSL Mode=Require;Root Certificate={folder.FullName}/",
        ];

        foreach (var form in forms)
        {
            await using var right = new PostgresDatabase(form + "right");
            await using var wrong = new PostgresDatabase(form + "unrelated");
            Assert.True(await Statement<bool>($"SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()").SingleAsync(right));
            var error = await Assert.ThrowsAsync<NpgsqlException>(() => WhoAmI.SingleAsync(wrong));
            Assert.IsType<AuthenticationException>(error.InnerException);
        }

        folder.Delete(recursive: true);

        string Certify(string name)
        {
            using var certificate = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)
                .CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
            File.WriteAllText(Path.Combine(folder.FullName, name), certificate.ExportCertificatePem());
            return certificate.ExportCertificatePem();
        }
    }

    [Theory]
    [InlineData("postgres", "42P01")]
    [InlineData("mysql", "1146")]
    [InlineData("sqlite", "1")]
    public async Task A_span_names_the_database_its_server_and_the_engines_code(string dialect, string code)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        using var request = new Activity("request").Start();
        Activity? span = null;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Tablewright",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = stopped => span = stopped.Parent == request ? stopped : span,
        };
        ActivitySource.AddActivityListener(listener);

        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => space.ExecuteAsync("SELECT * FROM nowhere"));

        Assert.Equal((code, code), (span!.GetTagItem("db.response.status_code"), span.GetTagItem("error.type")));
        Assert.All(
            dialect == "sqlite" ? ["db.namespace"] : new[] { "db.namespace", "server.address", "server.port" },
            tag => Assert.Matches($"[=/]{span.GetTagItem(tag) ?? "missing"}(;|$)", space.Connection));
    }
}
