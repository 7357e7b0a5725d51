using Hems.Controller.Tests.Rig;

namespace Hems.Controller.Tests.Residents;

/// <summary>Setting wishes on the page, in Chromium.</summary>
[Collection(nameof(SharedHome))]
public sealed class WishPageTests(SharedHome home) : IAsyncLifetime
{
    /// <summary>The page's long timers never run out. Its refreshes and the wait before a preview go on.</summary>
    private const string NoSavingByItself =
        "const later = setTimeout; setTimeout = (action, ms) => ms < 4000 ? later(action, ms) : 0; 0";

    private FaultRig Rig => home.Rig;

    public Task InitializeAsync() => home.ResetAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [FactWith(Needs.Chromium)]
    public async Task A_tap_shows_its_cost_before_it_is_saved_and_outlasts_a_reload()
    {
        await using var phone = await home.PhoneAsync();
        await phone.ShowsAsync(".setpoint", "21.0");
        await phone.Page.EvaluateExpressionAsync(NoSavingByItself);
        await phone.PressAsync(".warmer");
        await phone.PressAsync(".warmer");
        await phone.ShowsAsync(".draft .preview", "EUR more over the next 48 hours");
        await phone.LookAsync("preview");
        Assert.Empty(Rig.Shared.Wishes.SetpointsC);
        await phone.PressAsync(".draft .discard");
        await phone.ShowsAsync(".setpoint", "21.0");
        await phone.HasFocusAsync(".warmer");

        await phone.PressAsync(".cooler");
        await phone.Page.ReloadAsync();
        await phone.ShowsAsync(".setpoint", "20.5");
        Assert.Empty(phone.Complaints);
    }

    [FactWith(Needs.Chromium)]
    public async Task A_holiday_shows_its_saving_then_what_is_in_force_and_can_be_ended_from_the_card()
    {
        await using var phone = await home.PhoneAsync();
        await phone.VisitAsync("settings", "Not set.");
        await phone.FillAsync(".band [name=below]", "2");
        await phone.ShowsAsync(".band .preview", "Saves about");
        await phone.FillAsync("#away input", "2025-01-20T18:00");
        await phone.ShowsAsync("#away .preview", "Warming up again comes later");
        await phone.LookAsync("holiday-preview");
        Assert.Null(Rig.Shared.Wishes.AwayUntil);
        await phone.PressAsync("#away button");
        await phone.ShowsAsync("#away .state", "In force until Mon 20 Jan, 18:00.");

        await phone.VisitAsync("now", "16.0\u00a0°C is in force. Away until Mon 20 Jan, 18:00.");
        await phone.PressAsync(".warmer");
        await phone.PressAsync(".draft .save");
        await phone.ShowsAsync("#toast", "No effect for now: Away until");
        await phone.ShowsAsync(".stepper", "Afterwards21.5");
        await phone.LookAsync("holiday");
        await phone.PressAsync(".end-away");
        await phone.ShowsAsync(".stepper", "Set to21.5");
        await phone.HasFocusAsync(".warmer");
        Assert.Empty(phone.Complaints);
    }

    [FactWith(Needs.Chromium)]
    public async Task Heat_now_quiet_hours_and_a_pause_show_their_ends_and_a_pause_shows_that_no_plan_is_followed()
    {
        await home.SendAsync("quiet-hours", "09:00-23:30");
        await using var phone = await home.PhoneAsync();
        await phone.ShowsAsync("#explanation", "Quiet hours last until 23:30");
        await phone.PressAsync("#boost");
        await phone.ShowsAsync("#boost-note", "at the latest");
        await phone.ShowsAsync("#boost", "Stop");
        await phone.PressAsync("#boost");
        await phone.ShowsAsync("#boost", "Heat now");
        Assert.Null(Rig.Shared.Wishes.BoostUntil);

        await Rig.SendAsync("pause/set", "2025-01-09 12:00");
        await phone.PressAsync("#boost");
        await phone.ShowsAsync("#toast", "No effect for now: Hems is paused until Thu 9 Jan, 12:00.");
        await phone.ShowsAsync("#day-ahead-notice", "This plan is not carried out.");
        await phone.LookAsync("paused");
        await phone.VisitAsync("plan", "This plan is not carried out. Hems is paused until");
        Assert.DoesNotContain("will use", await phone.TextAsync("#plan-summary"), StringComparison.Ordinal);
        await phone.VisitAsync("now", "End the pause");
        await phone.PressAsync("[data-wish=pause] button");
        await phone.HasFocusAsync("#explanation");
        Assert.Null(Rig.Shared.Wishes.PausedUntil);
        Assert.Empty(phone.Complaints);
    }

    [FactWith(Needs.Chromium)]
    public async Task A_refusal_stands_beside_its_field_in_the_residents_language_and_time()
    {
        await using var phone = await home.PhoneAsync(320, "de");
        await phone.VisitAsync("settings", "Nicht eingestellt.");

        await phone.SubmitAsync("#away", "form.until.value = '2024-12-24T16:32'");
        await phone.ShowsAsync("#away .row + .problem", "24.12.2024, 16:32 liegt in der Vergangenheit.");
        await phone.HasFocusAsync("#away [aria-invalid]");
        await phone.SubmitAsync(".band", "form.above.value = 11");
        await phone.ShowsAsync(".band .problem", "Wählen Sie einen Wert von 0 bis 10.");
        await phone.HasFocusAsync(".band [name=above][aria-invalid]");
        await phone.SubmitAsync(".schedule", "form.add.click(); form.add.click(); form.at[1].value = '06:30'");
        await phone.ShowsAsync(".schedule fieldset:last-child .problem", "Für Mo 06:30 gibt es schon eine Temperatur.");
        await phone.LookAsync("refusals");
        Assert.Equal("", await phone.TextAsync("#toast"));
    }

    [FactWith(Needs.Chromium)]
    public async Task New_rows_do_not_collide_unsaved_edits_are_marked_and_the_focus_stays()
    {
        await using var phone = await home.PhoneAsync();
        await phone.VisitAsync("settings", "Not set.");
        for (var row = 0; row < 6; row++)
        {
            await phone.PressAsync(".schedule [name=add]");
        }

        await phone.PressAsync(".schedule fieldset:last-child [name=at]");
        await phone.ShowsAsync(".schedule:not(.edited) .state", "In force.");
        await phone.HasFocusAsync(".schedule fieldset:last-child [name=at]");
        Assert.Equal(6, Rig.Shared.Wishes.Schedules["house"].Points.Count);

        await phone.PressAsync(".schedule [name=remove]");
        await phone.VisitAsync("now", "Living room");
        await phone.ShowsAsync("nav .edited", "Settings");
        await phone.VisitAsync("settings", "Not set.");
        Assert.Contains("Not saved yet.", await phone.TextAsync(".schedule"), StringComparison.Ordinal);
        await phone.PressAsync(".schedule .discard");
        Assert.Equal(6, (await phone.Page.QuerySelectorAllAsync(".schedule:not(.edited) fieldset")).Length);

        await phone.SubmitAsync("#pause", "form.until.value = '2025-01-09T12:00'");
        await phone.ShowsAsync("#pause .state", "In force until");
        await phone.PressAsync("#pause [name=off]");
        await phone.ShowsAsync("#pause .state", "Not set.");
        await phone.HasFocusAsync("#pause button");
        Assert.Empty(phone.Complaints);
    }

    [FactWith(Needs.Chromium)]
    public async Task Of_two_phones_that_edit_at_once_the_later_one_is_told_and_keeps_its_edit()
    {
        await using var first = await home.PhoneAsync();
        await using var second = await home.PhoneAsync();
        await first.VisitAsync("settings", "Not set.");
        await second.VisitAsync("settings", "Not set.");
        await second.FillAsync("#away input", "2025-01-12T10:00");
        await second.PressAsync(".schedule [name=add]");

        await first.SubmitAsync("#away", "form.until.value = '2025-01-20T18:00'");
        await first.SubmitAsync(".schedule", "form.add.click(); form.add.click()");
        await Rig.Service.UntilAsync(() => Rig.Shared.Wishes is { AwayUntil: not null, Schedules.Count: 1 });
        await second.SubmitAsync("#away", "");
        await second.SubmitAsync(".schedule", "");

        await second.ShowsAsync("#away .problem", "perhaps on another phone, to: Mon 20 Jan, 18:00.");
        await second.ShowsAsync(".schedule .problem", "06:30 21.0\u00a0°C; 22:00 19.0\u00a0°C");
        await second.LookAsync("conflict");
        Assert.Equal(2, Rig.Shared.Wishes.Schedules["house"].Points.Count);
        await second.SubmitAsync("#away", "");
        await first.ShowsAsync("#away .state", "In force until Sun 12 Jan, 10:00.");
    }

    [FactWith(Needs.Chromium)]
    public async Task A_tap_that_meets_another_phones_setpoint_is_refused_aloud_also_in_another_view()
    {
        await using var phone = await home.PhoneAsync();
        await phone.ShowsAsync(".setpoint", "21.0");
        await phone.Page.EvaluateExpressionAsync(NoSavingByItself);
        await phone.PressAsync(".warmer");
        await home.SendAsync("zone/house/setpoint", "19");

        await phone.PressAsync("nav a[href='#settings']");

        await phone.ShowsAsync("#toast", "Living room: Your 21.5\u00a0°C was not saved");
        await phone.VisitAsync("now", "perhaps on another phone");
        await phone.ShowsAsync(".setpoint", "19.0");

        await home.SendAsync("zone/house/setpoint", "20");
        await phone.ShowsAsync(".setpoint", "20.0");
        Assert.Matches("^Your 21.5[^0-9]+$", await phone.TextAsync(".zone .problem"));
    }

    [FactWith(Needs.Chromium)]
    public async Task A_pause_takes_back_the_saving_that_an_unsaved_edit_was_promised()
    {
        await using var phone = await home.PhoneAsync();
        await phone.VisitAsync("settings", "Not set.");
        await phone.FillAsync(".band [name=below]", "2");
        await phone.ShowsAsync(".band .preview", "Saves about");

        await home.SendAsync("pause", "2025-01-09T12:00");

        await phone.ShowsAsync(".band.edited .state", "No effect for now");
        Assert.Empty(await phone.TextAsync(".band .preview"));
    }
}
