using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Hems.Controller.Tests.Rig;
using Hems.Mpc.Safety;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using PuppeteerSharp;

namespace Hems.Controller.Tests.Residents;

/// <summary>What the page shows of the present, the plan and the past, in Chromium.</summary>
[Collection(nameof(SharedHome))]
public sealed class OverviewPageTests(SharedHome home) : IAsyncLifetime
{
    /// <summary>Lets a test change or hold back the answer to a route, with <c>amend = (route, response) => …</c>.</summary>
    private const string Amending = """
        const ask = fetch;
        window.amend = (route, response) => response;
        window.changed = async (response, change) => {
          const body = await response.json();
          change(body);
          return Response.json(body);
        };
        window.fetch = async (route, options) => amend(route, await ask(route, options));
        """;

    private FaultRig Rig => home.Rig;

    public Task InitializeAsync() => home.ResetAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [FactWith(Needs.Chromium)]
    public async Task Now_shows_the_flows_the_day_ahead_and_the_month_under_the_names_that_people_use()
    {
        await Rig.SendAsync("load/dishwasher/run/set", """{"by": "07:00"}""");
        var readings = Rig.Shared.Latest!.Readings;
        await using var phone = await home.PhoneAsync();

        await phone.ShowsAsync("#flows .giving", $"Solar{Tenths(readings.PvKw)}");
        await phone.ShowsAsync("#flows .taking", $"Heat pump{Tenths(readings.HeatPumpKw)}");
        await phone.ShowsAsync("#flows .taking", "Car");
        await phone.ShowsAsync("#day-ahead", "Dishwasher");
        await phone.ShowsAsync("#price-now", Tenths(100 * Rig.State.GetProperty("import_price").GetDouble()));
        var month = (await home.ReadAsync("history?period=month")).GetProperty("total");
        await phone.ShowsAsync("#month .bill", $"{month.GetProperty("bill").GetDouble():0.00}");
        await phone.ShowsAsync("#month .saving", $"{month.GetProperty("saving").GetDouble():0.00}");
        await phone.ShowsAsync("#month", "Measured on 2 of 7 days.");
        Assert.Equal(
            ("Lindenweg 4", "Living room"),
            (await phone.TextAsync("h1 span"), await phone.TextAsync(".zone h2"))
        );

        // The dishwasher's bar starts where the plan has it, on an axis of minutes from now.
        var start = Rig.Shared.Plan!.Plan.Steps.First(step => step.AssetsKw["dishwasher"] >= 0.1).Time;
        var drawn = await phone.Page.EvaluateExpressionAsync<double>(
            "+[...document.querySelectorAll('.lane')].find(lane => lane.textContent === 'Dishwasher')"
                + ".querySelector('rect').getAttribute('x')"
        );
        Assert.Equal(Math.Max(0, (start - readings.Time).TotalMinutes), drawn);
        await phone.LookAsync("overview");
        await phone.PortraitAsync("page", ["#now", "#month", "#plan"]);
        Assert.Empty(phone.Complaints);
    }

    [FactWith(Needs.Chromium)]
    public async Task A_little_hot_water_is_drawn_lower_than_the_heating_beside_it()
    {
        await using var phone = await home.PhoneAsync(
            prepare: Amending
                + "amend = (route, response) => !route.endsWith('plan') ? response : changed(response, "
                + "plan => plan.steps.forEach(step => Object.assign(step, { heat_kw: 3, hot_water_kw: 1 })));"
        );
        await phone.ShowsAsync("#day-ahead", "Hot water");

        var heights = await phone.Page.EvaluateExpressionAsync<double[]>(
            "[...document.querySelectorAll('.lane rect:first-child')].map(bar => +bar.getAttribute('height'))"
        );

        Assert.Equal([0.75, 0.25], heights[..2]);
    }

    [FactWith(Needs.Chromium)]
    public async Task Providers_are_credited_in_a_real_home_and_not_for_generated_data()
    {
        await using var simulated = await home.PhoneAsync();
        await simulated.ShowsAsync("#credits", "generated weather");
        Assert.DoesNotContain("Open-Meteo", await simulated.TextAsync("#credits"), StringComparison.Ordinal);

        await using var real = await home.PhoneAsync(
            prepare: Amending
                + "amend = (route, response) => route.endsWith('site') "
                + "? changed(response, site => site.simulated = false) : response;"
        );
        await real.ShowsAsync("#credits", "Weather data by Open-Meteo.com");
    }

    [FactWith(Needs.Chromium)]
    public async Task A_loss_in_a_months_first_days_is_explained()
    {
        await using var phone = await home.PhoneAsync(
            prepare: Amending
                + "amend = (route, response) => route.includes('history') "
                + "? changed(response, month => month.total.saving = -0.5) : response;"
        );

        await phone.ShowsAsync("#month", "stored heat is paid for before it is used");
    }

    [FactWith(Needs.Chromium)]
    public async Task Silent_devices_are_said_to_be_silent_and_alarms_keep_their_ids_folded_away()
    {
        await using var phone = await home.PhoneAsync(language: "de");
        string[] devices = ["pump", "inverter", "wallbox"];
        try
        {
            Array.ForEach(devices, name => Rig.Links[name].Fault = LinkFault.Down);
            await Rig.PassAsync(0.4);

            await phone.ShowsAsync("#flows", "Die Geräte antworten nicht.");
            await phone.LookAsync("silent");
            Assert.DoesNotMatch(@"\b(pump|inverter|the)\b", await phone.TextAsync("#alarms"));
            await phone.ShowsAsync("#alarms:not(:has([lang=en]))", "Die Verbindung ist abgerissen.");
            await phone.ShowsAsync("#day-ahead-notice", "nicht ausgeführt");
            await phone.ShowsAsync(".zone .notice", "Vorerst ohne Wirkung");
        }
        finally
        {
            Array.ForEach(devices, name => Rig.Links[name].Fault = LinkFault.None);
            await Rig.UntilAsync("^mpc [a-z-]+$", 2);
        }
    }

    /// <summary>The page finds the German by the English, so a finding that is reworded must be reworded there too.</summary>
    [FactWith(Needs.Chromium)]
    public async Task What_the_controller_finds_wrong_has_its_detail_in_German_and_an_unknown_one_is_quoted()
    {
        const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
        var findings = typeof(Finding)
            .Assembly.GetTypes()
            .Where(type => type.GetMember("Findings", Any).Length > 0)
            .SelectMany(type => type.GetFields(Any).Where(field => field.IsLiteral))
            .Select(field => field.GetRawConstantValue())
            .OfType<string>()
            .ToList();
        Assert.InRange(findings.Count, 10, 100);
        await using var phone = await home.PhoneAsync(language: "de");

        var untranslated = await phone.Page.EvaluateFunctionAsync<string[]>(
            "async details => { const { germanDetail } = await import('/alarm-details.js'); "
                + "return details.filter(detail => !germanDetail({ part: 'a', detail })); }",
            (object)findings.ToArray()
        );

        Assert.Empty(untranslated);
        try
        {
            Rig.Shared.Alarms.Set(AlarmKind.ColdRoom, "heating", "the room has come down to its floor of 12.5 °C");
            await phone.ShowsAsync("#alarms details p", "Heizung: Der Raum ist auf seine Untergrenze von 12,5 °C");
            Rig.Shared.Alarms.Set(AlarmKind.ColdRoom, "heating", "never said");
            await phone.ShowsAsync("#alarms details p:has([lang=en])", "auf Englisch: heating: never said");
        }
        finally
        {
            Rig.Shared.Alarms.Set(AlarmKind.ColdRoom, "heating", null);
        }
    }

    [FactWith(Needs.Chromium)]
    public async Task The_plan_has_both_prices_discharge_of_its_own_and_a_table_that_agrees_with_the_charts()
    {
        const string OwnTariff = """
            amend = (route, response) => route !== 'api/plan' ? response
              : changed(response, plan => plan.steps.forEach(step => step.heat_pump_price = 0.2));
            """;
        var steps = Rig.Shared.Plan!.Plan.Steps;
        await using var phone = await home.PhoneAsync(320, "de", Amending + OwnTariff);
        await phone.ShowsAsync("#day-ahead-note", "Preis der Wärmepumpe");
        await phone.VisitAsync("plan", "Stunden", "german");

        await phone.ShowsAsync("#price-chart .legend", "Preis der Wärmepumpe");
        await phone.ShowsAsync("#power-chart .legend", "Aus der Batterie");
        var rows = await phone.Page.EvaluateExpressionAsync<string[][]>(
            "[...document.querySelectorAll('#plan-table tr')].map(row => [...row.cells].map(cell => cell.textContent))"
        );
        var charge = Array.IndexOf(rows[0], "Batterie %");
        var ends = steps.Select(step => step.End.InZone(Rig.Site.Location.TimeZone).ToString("HH:mm", null));
        Assert.Equal(
            ends.Zip(steps, (end, step) => $"{end} {100 * step.Soc:0}").TakeLast(40),
            rows.Select(row => $"{row[0][^Math.Min(5, row[0].Length)..]} {row[charge]}").TakeLast(40)
        );
        Assert.True(
            await phone.Page.EvaluateExpressionAsync<bool>(
                "[...document.querySelectorAll('#plan-view .legend')].every(legend => "
                    + "legend.getBoundingClientRect().top >= legend.previousSibling.getBoundingClientRect().bottom)"
            )
        );
    }

    [FactWith(Needs.Chromium)]
    public async Task It_says_why_heat_now_would_do_nothing_which_days_a_saving_counts_and_that_an_observer_does_not_act()
    {
        const string HotAndObserving = """
            amend = (route, response) =>
              route === 'api/state' ? changed(response, state => state.mode = 'observe')
                : route.includes('history') ? changed(response, month => month.coverage.saving_days = 1)
                : route !== 'api/wishes' ? response
                : changed(response, wishes => wishes.states['hot-water/boost'].overruled_by = { code: 'tank-hot' });
            """;
        await using var phone = await home.PhoneAsync(prepare: Amending + HotAndObserving);

        await phone.ShowsAsync("#boost-note", "too hot already");
        await phone.ShowsAsync("#month", "The saving is that of 1 of 7 days.");
        await phone.VisitAsync("plan", "This plan is not carried out. Hems only observes");
    }

    [FactWith(Needs.Chromium)]
    public async Task The_history_finds_back_to_today_and_says_what_is_missing_empty_slow_or_not_downloaded()
    {
        await using var phone = await home.PhoneAsync(prepare: Amending);
        await phone.VisitAsync("history", "Measured on 2 of 7 days. Nothing was recorded from 1 Jan, 00:00", "month");
        await phone.PressAsync("#earlier");
        await phone.ShowsAsync("#history-view.empty", "Nothing was recorded in this period.");
        await phone.PressAsync("#later");
        await phone.PressAsync("#later");
        await phone.PressAsync("#periods [value=day]");
        await phone.ShowsAsync("#period-name", "7 Jan 2025");
        await phone.ShowsAsync("#later[aria-disabled=true]", "›");

        await phone.Page.EvaluateExpressionAsync(
            """
            amend = (route, response) => route.includes('csv') ? Promise.reject(new TypeError())
              : !route.includes('01-06') ? response
              : new Promise(go => window.go = go).then(() => changed(response, day => day.rows.splice(8, 10))); 0
            """
        );
        await phone.FillAsync("#date", "2025-01-06");
        await phone.ShowsAsync("#history-view.loading", "Loading");
        await phone.Page.WaitForExpressionAsync("window.go && (go(), true)");
        await phone.ShowsAsync("#history-view:not(.loading) #history-table", "23:00");
        var drawn = await phone.Page.EvaluateExpressionAsync<string>(
            "echarts.getInstanceByDom(document.querySelector('#temperature-chart .plot')).getOption().series[0].data"
                + ".map(([, value]) => value === null ? '.' : 'x').join('')"
        );
        Assert.Equal(".xxxxxxxx..........xxxxx", drawn);
        await phone.LookAsync("gap");

        await phone.Page.EvaluateExpressionAsync("document.querySelector('#download').click()");
        await phone.ShowsAsync("#toast", "The download has failed.");
        await phone.PressAsync("#today");
        await phone.ShowsAsync("#period-name", "7 Jan 2025");
    }

    [FactWith(Needs.Chromium)]
    public async Task When_the_service_hangs_or_dies_figures_are_dimmed_and_dated_wherever_the_page_is_scrolled()
    {
        const string Hurried = "const later = setTimeout; setTimeout = (action, ms) => later(action, ms / 4)";
        using var link = new UnreliableLink(home.Port);
        await using var phone = await home.PhoneAsync(prepare: Hurried, port: link.Port);
        await phone.ShowsAsync(".setpoint", "21.0");

        link.Fault = LinkFault.Silent;
        await phone.ShowsAsync(".old #offline", "The controller is not answering. These figures are from Tue 7 Jan,");
        await phone.Page.EvaluateExpressionAsync("scrollTo(0, document.body.scrollHeight)");
        Assert.InRange((await (await phone.Page.QuerySelectorAsync("#offline")).BoundingBoxAsync()).Y, 0, 20);
        await phone.LookAsync("old");

        link.Fault = LinkFault.Down;
        await phone.PressAsync(".warmer");
        await phone.PressAsync(".draft .save");
        await phone.ShowsAsync(".zone .problem", "Not saved: The controller did not answer.");
        await phone.ShowsAsync(".setpoint", "21.0");

        link.Fault = LinkFault.None;
        await phone.ShowsAsync("body:not(.old) #clock", "Tue");

        // The server still answers, but its last cycle is an hour old.
        Rig.Clock.Error = TimeSpan.FromHours(1);
        try
        {
            await phone.ShowsAsync(".old #offline", "The controller has stopped measuring.");
        }
        finally
        {
            Rig.Clock.Error = TimeSpan.Zero;
        }
    }

    [FactWith(Needs.Chromium)]
    public async Task A_changed_token_dims_the_figures_too_many_tries_name_the_wait_and_one_can_sign_out()
    {
        await using var phone = await home.PhoneAsync();
        await phone.ShowsAsync(".setpoint", "21.0");
        await phone.Page.FocusAsync("#boost");

        await phone.Page.EvaluateExpressionAsync("localStorage.token = 'old'; dispatchEvent(new Event('wished'))");
        await phone.ShowsAsync(".old #offline", "You are not signed in. These figures are from");
        for (var tries = 0; !(await phone.TextAsync("#sign-in .problem")).Contains("Too many"); tries++)
        {
            Assert.InRange(tries, 0, 5);
            await phone.SubmitAsync("#sign-in", "form.token.value = 'guess'");
            await phone.ShowsAsync("#sign-in .problem", ".");
        }

        await phone.ShowsAsync("#sign-in .problem", "Too many tries. Wait 1 s.");
        await phone.SubmitAsync("#sign-in", $"form.token.value = 'http://hems.local/#token={SharedHome.Token}'");
        await Rig.StepAsync();
        await phone.HasFocusAsync("#boost");

        await Task.WhenAll(phone.Page.WaitForNavigationAsync(), phone.PressAsync("#sign-out"));
        Assert.True(await phone.Page.EvaluateFunctionAsync<bool>("() => localStorage.getItem('token') === null"));
    }

    [FactWith(Needs.Chromium)]
    public async Task Under_the_path_of_a_proxy_the_page_works_and_Chromium_accepts_its_manifest()
    {
        const string Ingress = "/api/hassio_ingress/abc/";
        await using var phone = await home.PhoneAsync();
        await phone.ShowsAsync(".setpoint", "21.0");
        await phone.Page.GoToAsync("about:blank");
        await phone.Page.SetRequestInterceptionAsync(true);
        phone.Page.AddRequestInterceptor(request =>
            request.Url.Contains(Ingress, StringComparison.Ordinal)
                ? request.ContinueAsync(new() { Url = request.Url.Replace(Ingress, "/", StringComparison.Ordinal) })
                : request.AbortAsync()
        );
        await phone.Page.GoToAsync($"http://127.0.0.1:{home.Port}{Ingress}");
        await phone.ShowsAsync("#month", "EUR");
        await phone.PressAsync(".warmer");
        await phone.ShowsAsync(".draft .preview", "EUR");

        // Left alone, the tap is saved.
        await phone.ShowsAsync("#toast", "Saved.");
        var read = await phone.Page.Client.SendAsync<JsonElement>("Page.getAppManifest");
        var manifest = JsonElement.Parse(read.GetProperty("data").GetString()!);

        Assert.Empty(read.GetProperty("errors").EnumerateArray());
        Assert.Equal(("./", "./"), ($"{manifest.GetProperty("start_url")}", $"{manifest.GetProperty("scope")}"));
        Assert.EndsWith($"{Ingress}manifest.webmanifest", $"{read.GetProperty("url")}", StringComparison.Ordinal);
        Assert.Equal(2, manifest.GetProperty("icons").GetArrayLength());
        foreach (var icon in manifest.GetProperty("icons").EnumerateArray())
        {
            var size = await phone.Page.EvaluateFunctionAsync<string>(
                "async src => { const image = new Image(); image.src = src; await image.decode(); "
                    + "return `${image.width}x${image.height}`; }",
                $"{icon.GetProperty("src")}"
            );
            Assert.Equal($"{icon.GetProperty("sizes")}", size);
        }
    }

    /// <summary>Each language meets each colour scheme and each width.</summary>
    [TheoryWith(Needs.Chromium | Needs.Axe)]
    [InlineData("en", "light", 320)]
    [InlineData("de", "dark", 320)]
    [InlineData("de", "light", 1200)]
    [InlineData("en", "dark", 1200)]
    public async Task Axe_finds_nothing_in_any_view(string language, string scheme, int width)
    {
        await home.SendAsync("zone/house/schedule", """[{"at": "06:00", "setpoint_c": 21}]""");
        await home.SendAsync("away", "2025-01-08 18:00");
        await home.SendAsync("quiet-hours", "09:00-23:30");
        Rig.Shared.Alarms.Set(AlarmKind.Network, "mqtt-test", "it does not answer");
        await using var phone = await home.PhoneAsync(width, language, Amending);
        await phone.Page.EmulateMediaFeaturesAsync([
            new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme },
        ]);
        try
        {
            (string View, string Selector, string Text)[] views =
            [
                ("now", "#now-view:has(.lane) #month", "EUR"),
                ("plan", "#plan-summary", "kWh"),
                ("history", "#totals", "kWh"),
                ("settings", ".schedule fieldset", "°C"),
            ];
            foreach (var (view, selector, text) in views)
            {
                await phone.VisitAsync(view, "");
                await phone.ShowsAsync(selector, text);
                if (view == "settings")
                {
                    await phone.FillAsync(".band [name=above]", "11");
                    await phone.SubmitAsync(".band", "");
                }

                await phone.LookAsync($"{language}-{scheme}-{view}");
                Assert.Equal("", await phone.AxeFindingsAsync());
            }

            // Dimmed figures under the form for signing in.
            await phone.Page.EvaluateExpressionAsync("amend = () => new Response('', { status: 401 }); location.hash = 'now'");
            await phone.ShowsAsync(".old #sign-in .problem", ".");
            await phone.LookAsync($"{language}-{scheme}-signed-out");
            Assert.Equal("", await phone.AxeFindingsAsync());
        }
        finally
        {
            Rig.Shared.Alarms.Set(AlarmKind.Network, "mqtt-test", null);
        }
    }

    private static string Tenths(double? value) => value!.Value.ToString("0.0", CultureInfo.InvariantCulture);
}
