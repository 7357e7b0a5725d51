using System.Collections.Concurrent;
using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>The family house beside a stand-in Home Assistant, both on a clock of the test's.</summary>
internal sealed class HomeAssistantSite : IDisposable
{
    public HomeAssistantSite(int day = 0)
    {
        Time = new(Day.At(24 * day).ToDateTimeOffset());
        Server.Now = Time.GetUtcNow;
        Sets =
        [
            $"home_assistant={{url: \"{Server.Url}\", token_file: {Cli.Folder.Write("ha.secret", $"{Server.Token}\n")}}}",
            $"forecast={{weather: {{provider: file, path: {Cli.Weather}}}}}",
            $"mqtt={{port: {Loopback.FreePort()}, listen: 127.0.0.1}}",
        ];
    }

    public Cli Cli { get; } = new();

    public HomeAssistantServer Server { get; } = new();

    public FakeTimeProvider Time { get; }

    /// <summary>Changes to the example.</summary>
    public List<string> Sets { get; }

    public ConcurrentQueue<string> Logged { get; } = [];

    public Outcome Run(params string[] line) =>
        Cli.Run([.. line, "--site", Cli.FamilyHouse, .. Sets.SelectMany(set => new[] { "--set", set })]);

    public async Task<PacedService> StartAsync()
    {
        var (file, clock) = (SiteFile.Load(Cli.FamilyHouse, Sets), new ServiceClock(Time, Duration.FromMinutes(5)));
        var host = ServiceHost.Build(file, Cli.Folder.Path("state"), clock, LogLevel.Information);
        host.Services.GetRequiredService<ILoggerFactory>().AddProvider(new Lines(Logged));
        var service = new PacedService(host);
        await service.StartAsync();
        await service.SettleAsync();
        return service;
    }

    public void Dispose()
    {
        Server.Dispose();
        Cli.Dispose();
    }

    private sealed class Lines(ConcurrentQueue<string> lines) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => lines.Enqueue(formatter(state, exception));

        public void Dispose() { }
    }
}
