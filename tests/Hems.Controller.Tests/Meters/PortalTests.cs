using System.Globalization;
using Hems.Forecast.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Controller.Tests.Meters;

/// <summary>Made-up values in the shapes of real exports.</summary>
public sealed class PortalTests : IDisposable
{
    private const string Vienna = "--time-zone Europe/Vienna";

    private static readonly DateTime Midnight = new(2025, 1, 13);
    private static readonly Instant Start = Instant.FromUtc(2025, 1, 12, 23, 0);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>
    /// In a row, 0 is its start, 1 its end, 2 its start in UTC, 3 a count that rises by 0.2, 4 its number, 5 its
    /// number within the day from 1, and 6 its last second.
    /// </summary>
    [Theory]
    [InlineData(
        "Identifiant PRM;Date de debut;Grandeur physique;Unite\n123;13/01/2025;Energie active;W\nHorodate;Valeur",
        "{1:s}+01:00;400"
    )]
    [InlineData(
        "Identifiant PRM;Date de début;Date de fin;Grandeur métier;Unité;Horodate;Valeur;Pas",
        "30000000000001;2025-01-13 00:00:00;2025-01-15 00:00:00;CONS;W;{1:yyyy-MM-dd HH:mm:ss};400;PT30M"
    )]
    [InlineData(
        "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time",
        "10000000001,31,0.400,Active Import Interval (kW),{1:dd-MM-yyyy HH:mm}\n10000000001,31,0.000,Active Export "
            + "Interval (kW),{1:dd-MM-yyyy HH:mm}"
    )]
    [InlineData("Consumption (kwh), Estimated Cost Inc. Tax (p), Start, End", "0.2, 5.{4}, {0:s}+01:00, {1:s}+01:00")]
    [InlineData(
        "Mittauspisteen tunnus;Tuotteen tyyppi;Resoluutio;Yksikkötyyppi;Lukeman tyyppi;Alkuaika;Määrä;Laatu",
        "643000000000000001;8716867000030;PT30M;kWh;BN01;{2:s}Z;0,200000;OK"
    )]
    [InlineData("Fra,Til,KWH 30 Forbruk,Kvalitet", "{0:dd.MM.yyyy HH:mm},{1:dd.MM.yyyy HH:mm},\"0,200\",Avlest")]
    [InlineData(
        "Fra;Til;Målenavn;Volum;Enhet;Kvalitet;Registreringstidspunkt",
        "{0:s}+01:00;{1:s}+01:00;KWH 30 Forbruk;0,200;kWh;Målt;2025-02-01T03:00:00+01:00\n{0:s}+01:00;{1:s}+01:00;"
            + "KWH 30 Produksjon;0,000;kWh;Målt;2025-02-01T03:00:00+01:00"
    )]
    [InlineData(
        "Målepunkt id;Fra dato;Til dato;Mængde;Måleenhed;Kvalitet;Type;",
        "571313100000000001;{0:yyyy-MM-dd HH.mm};{1:yyyy-MM-dd HH.mm};0,200;KWH;Målt;Tidsserier;"
    )]
    [InlineData(
        "CUPS;Fecha;Hora;AE_kWh;AS_KWh;AE_AUTOCONS_kWh;REAL/ESTIMADO",
        "ES01;{1:dd/MM/yyyy};{1:HH:mm};0,200;0,000;0,000;R"
    )]
    [InlineData(
        "time,Import T1 kWh,Import T2 kWh,Export T1 kWh,Export T2 kWh,L1 max W",
        "{0:yyyy-MM-dd HH:mm},{3:0.000},812.500,20.100,7.000,9{4}"
    )]
    [InlineData(
        "datum_tijd;levering_normaal [kWh];levering_laag [kWh];teruglevering_normaal [kWh];buitentemperatuur",
        "{1:dd-MM-yyyy HH:mm:ss} +0100;0,150;0,050;0;4,{4}"
    )]
    [InlineData(
        "Date/time UTC,Active energy Wh (A),Active energy Wh (B),Returned energy Wh (A),Min V",
        "{2:yyyy-MM-dd HH:mm},150.00,50.00,0.00,229.{4}"
    )]
    [InlineData("Datum;Zeitraum;Verbrauch in kWh", "{0:dd.MM.yyyy};{0:HH:mm}-{1:HH:mm};0,2")]
    [InlineData("Zeitzone: UTC\nZeit;Verbrauch kWh", "{2:dd.MM.yyyy HH:mm};0,2", "")]
    [InlineData(
        "Ablesezeitpunkt;Zaehlerstand Gesamt - 1.8.0;Verbrauch Gesamt - 1.8.0;Verbrauch Hochtarif - 1.8.1",
        "{1:s}+01:00;{3:0.000};0,200;"
    )]
    [InlineData("Datum;kWh;kW;Status", "{0:dd.MM.yyyy HH:mm};0,2;0,4;VALID")]
    [InlineData(
        "kWh;;;kWh;;\nDATE_FROM;DATE_TO;VALUE;DATE_FROM;DATE_TO;VALUE",
        ";;;{0:dd.MM.yyyy HH:mm};{1:dd.MM.yyyy HH:mm};0,2"
    )]
    [InlineData("Settlement Date,Settlement Period,Import kWh", "{0:dd/MM/yyyy},{5},0.2")]
    [InlineData("Datum;Uhrzeit;Bezug kWh", "{0:yyyyMMdd};{0:Hmm};0,2")]
    [InlineData("Date;Heure;Consommation (kWh)", "{0:dd/MM/yyyy};{0:HH'h'mm};0,2")]
    [InlineData("Datum;Uhrzeit;Bezug kWh", "{0:dd.MM.yyyy};{1:HH:mm};0,2")]
    [InlineData("Zeit;kWh", "{6:dd.MM.yyyy HH:mm:ss};0,2")]
    [InlineData("Zeit;kWh", "{6:dd.MM.yyyy HH:mm};0,2")]
    [InlineData("Zeit;1.8.1 [kWh];1.8.2 [kWh]", "{0:dd.MM.yyyy HH:mm};0,15;0,05")]
    [InlineData("Zeit;Verbrauch", "{0:dd.MM.yyyy HH:mm};200 Wh")]
    [InlineData("Zeit;Verbrauch MWh", "{0:dd.MM.yyyy HH:mm};0,0002")]
    [InlineData("Zeit;Richtung;Tarif;kWh", "{2:s}Z;Bezug;HT;0,15\n{2:s}Z;Bezug;NT;0,05")]
    [InlineData("All times are in UTC\nTime;kWh", "{2:dd.MM.yyyy HH:mm};0,2")]
    [InlineData("HourUTC;kWh", "{2:dd.MM.yyyy HH:mm};0,2")]
    [InlineData("Zeit;Zeitzone;kWh", "{2:dd.MM.yyyy HH:mm};UTC;0,2")]
    [InlineData("Erstellt zur Zeit 01.02.2025 10:00 UTC\nZeit;kWh", "{0:dd.MM.yyyy HH:mm};0,2")]
    [InlineData("Zeitzone;UTC+01:00\nZeit;kWh", "{0:dd.MM.yyyy HH:mm};0,2", "--time-zone Europe/London")]
    [InlineData("", "{0:dd.MM.yyyy HH:mm};0,4")]
    [InlineData("timestamp,power_w", "{2:yyyy-MM-dd'T'HH:mm}:{4:00}Z,400")]
    public void An_export_is_read_with_no_option_but_its_zone(string header, string row, string options = Vienna)
    {
        var load = DataFile.Household(Write(header, row), Advised.Options(options)).Content.LoadKw;

        Assert.Equal((Start, Duration.FromMinutes(30), 96), (load.Start, load.Step, load.Count));
        Assert.All(load.Values.ToArray(), kw => Assert.Equal(0.4, kw, 1e-6));
    }

    [Theory]
    [InlineData("time;A [kWh];B [kWh]", "{2:s}Z;0,2;0,3", "\"A [kWh]\" and \"B [kWh]\" could both be")]
    [InlineData("time;Verbrauch kWh;Verbrauch kWh", "{2:s}Z;0,2;0,3", "load_kw=#2")]
    [InlineData(
        "time;Wärmepumpe im Keller des Hauses an der Straße - AT0000000000001 [kWh]",
        "{2:s}Z;0,2",
        "AT0000000000001 [kWh]\"."
    )]
    [InlineData("time;Zähler;kWh", "{2:s}Z;Haus oben;0,2\n{2:s}Z;Garage;0,1", "differ in \"Zähler\"")]
    [InlineData("time;Wert;Einheit", "{2:s}Z;0,2;kWh\n{2:s}Z;0,1;m³", "several units")]
    [InlineData("time;Wert;Einheit", "{2:s}Z;0,2;KWT-H", "\"KWT-H\", which is no unit")]
    [InlineData("time;Wert", "{2:s}Z;400", "Is it in W? That makes 3506 kWh a year")]
    [InlineData("time;Verbrauch kWh", "{2:s}Z;200", "Is it in Wh?")]
    public void A_refusal_names_the_cause_and_an_option_that_reads_the_file(string header, string row, string cause)
    {
        var path = Write(header, row);

        var message = Assert.Throws<InputException>(() => DataFile.Household(path)).Message;
        var load = DataFile.Household(path, Advised.Options(Assert.Single(Advised.In(message)))).Content.LoadKw;

        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.All(load.Values.ToArray(), kw => Assert.Equal(0.4, kw, 1e-6));
    }

    [Theory]
    [InlineData("time;Bezug kWh;Lieferung kWh", "{2:s}Z;0,2;0,1")]
    [InlineData("time;Wirkenergie A- [kWh];Wirkenergie A+ [kWh]", "{2:s}Z;0,1;0,2")]
    [InlineData("time;Köpt el (kWh);Såld el (kWh)", "{2:s}Z;0,2;0,1")]
    [InlineData("time;Bezug kWh;Einspeisung kWh", "{2:s}Z;-0,2;-0,1")]
    [InlineData("time;Richtung;kWh", "{2:s}Z;Lieferung;0,1\n{2:s}Z;Bezug;0,2")]
    [InlineData("time;Bezug kWh;Kanal 2 kWh", "{2:s}Z;0,2;0,1", true)]
    public void A_meters_export_is_found_or_a_warning_names_its_column(string header, string row, bool asks = false)
    {
        var path = Write(header, row);

        var advice = DataFile.Meter(path, new()).Warnings.SelectMany(Advised.In).ToList();
        var file = DataFile.Meter(path, Advised.Options(string.Join(' ', advice)));

        Assert.Equal(asks ? 1 : 0, advice.Count);
        Assert.Equal((0.4, 0.2), (file["import_kw"]!.Values[9], file["export_kw"]!.Values[9]));
    }

    [Fact]
    public void Tables_below_each_other_are_told_apart_by_their_titles()
    {
        string Table(string title, string kwh) => File.ReadAllText(Write($"{title}\nZeit;kWh", $"{{2:s}}Z;{kwh}"));
        DataFile<MeterReadings> Read(params string[] tables) =>
            DataFile.Meter(folder.Write("all.csv", string.Join("\n\n", tables)), new());

        var both = Read(Table("Einspeisung", "0,1"), Table("Bezug", "0,2")).Content;
        var unclear = Assert.Throws<InputException>(() => Read(Table("Haus", "0,1"), Table("Garage", "0,2")));

        Assert.Equal((0.4, 0.2), (both.ImportKw.Values[9], both.ExportKw!.Values[9]));
        Assert.EndsWith("Keep only one of the tables.", unclear.Message, StringComparison.Ordinal);
        Assert.Contains("--meter-export", Read(Table("Einspeisung", "0,1")).Warnings.Single(), StringComparison.Ordinal);
        Assert.Empty(Read(Table("Verbrauch und Einspeisung", "0,1")).Warnings);
    }

    [Fact]
    public void A_count_in_a_row_with_two_times_is_of_the_later_one()
    {
        // It rises by 0.1 in the second row, by 0.2 in the third, and so on.
        var rows = Enumerable
            .Range(0, 24)
            .Select(i => $"2025-01-13T{i:00}:00Z,2025-01-13T{i:00}:59Z,{9000 + (0.05 * i * (i + 1)):0.0}");
        var path = folder.Write("m.csv", $"From,To,Counter [kWh]\n{string.Join('\n', rows)}");

        var load = DataFile.Household(path).Content.LoadKw;

        Assert.Equal(0.5, load.Mean(Instant.FromUtc(2025, 1, 13, 5, 0), Duration.FromHours(1)), 1e-6);
    }

    [Theory]
    [InlineData("Zeitstempel: Ende des Intervalls\nZeit;kWh", 0)]
    [InlineData("Kunde;Haus\nEnde;kWh", 0)]
    [InlineData("Zeit;kWh", 1)]
    public void End_stamps_without_their_last_midnight_are_told_or_asked_about(string header, int questions)
    {
        var path = Write(header, "{1:dd.MM.yyyy HH:mm};0,2", i => i < 95);

        var advice = DataFile.Household(path, Advised.Options(Vienna)).Warnings.SelectMany(Advised.In).ToList();
        var file = DataFile.Household(path, Advised.Options($"{Vienna} {string.Join(' ', advice)}"));

        Assert.Equal((questions, Start), (advice.Count, file.Coverage.Start));
    }

    [Theory]
    [InlineData("01:00", "02A:00", "02B:00", "03:00")]
    [InlineData("00:00", "01:00", "02:00", "03:00")]
    public void An_offset_above_the_header_yields_only_to_clock_changes(params string[] times)
    {
        var rows = string.Concat(times.Select(at => $"26.10.2025 {at};0,2\n"));
        var path = folder.Write("m.csv", $"Zeitzone: UTC+1\nVon;kWh\n{rows}");

        var load = DataFile.Household(path, Advised.Options(Vienna)).Content.LoadKw;

        Assert.Equal((Instant.FromUtc(2025, 10, 25, 23, 0), 4), (load.Start, load.Count));
    }

    [Fact]
    public void Without_a_unit_it_says_what_it_assumed_and_what_that_makes_a_year()
    {
        var warning = Assert.Single(DataFile.Household(Write("time;Wert", "{2:s}Z;0,05")).Warnings);

        Assert.EndsWith(
            "so kW was assumed. That makes 438 kWh a year, which is too little for most homes. If it is in kWh, "
                + "which makes 877 kWh a year, add --unit load_kw=kWh.",
            warning,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Stamps_that_nothing_explains_get_a_warning_whose_option_moves_them()
    {
        var path = Write("Zeit;kWh", "{1:dd.MM.yyyy HH:mm};0,2", i => i is > 5 and < 90);

        var doubted = DataFile.Household(path, Advised.Options(Vienna));
        var told = DataFile.Household(
            path,
            Advised.Options($"{Vienna} {Advised.In(doubted.Warnings.Single()).Single()}")
        );

        Assert.Equal(Start + Duration.FromHours(3), told.Coverage.Start);
        Assert.Empty(told.Warnings);
    }

    [Fact]
    public void A_long_gap_is_filled_from_the_day_before_only_on_request()
    {
        var path = Write("time;load_kw", "{2:s}Z;0,{4:00}", i => i is < 60 or >= 72);

        var message = Assert.Throws<InputException>(() => DataFile.Household(path)).Message;
        var load = DataFile.Household(path, Advised.Options(Advised.In(message).Single())).Content.LoadKw;

        Assert.Equal(load.Values[12..24], load.Values[60..72]);
    }

    [Fact]
    public void Where_takes_several_values_or_their_start_and_lists_what_there_is()
    {
        var path = Write("time;Zähler;kWh", "{2:s}Z;Haus oben;0,2\n{2:s}Z;Haus unten;0,1\n{2:s}Z;Garage;0,4");
        double Kw(string options) =>
            Math.Round(DataFile.Household(path, Advised.Options(options)).Content.LoadKw.Values[7], 6);
        string Refusal(string options) => Assert.Throws<InputException>(() => Kw(options)).Message;

        Assert.Equal(
            [0.8, 0.6, 1],
            [
                Kw("--where zähler=garage"),
                Kw("--where Zähler=Haus"),
                Kw("--where #2=Garage --where \"Zähler=Haus unten\""),
            ]
        );
        Assert.Contains(
            "here are \"Haus oben\", \"Haus unten\", \"Garage\"",
            Refusal("--where Zähler=Keller"),
            StringComparison.Ordinal
        );
        Assert.Contains("no column is named \"Meter\"", Refusal("--where Meter=Garage"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(40, 41, 0, "falls or jumps here")]
    [InlineData(40, 70, 0, "falls or jumps here")]
    [InlineData(40, 41, 2, "falls or jumps here")]
    [InlineData(40, 96, -1, "starts anew")]
    public void A_count_that_dips_jumps_or_starts_anew_keeps_its_power(int from, int to, int factor, string warning)
    {
        double Count(int i) =>
            i < from || i >= to ? 9000 + (0.2 * i)
            : factor < 0 ? 0.2 * (i - from)
            : factor * 9000;
        var rows = Enumerable.Range(0, 96).Select(i => $"{Start + Duration.FromMinutes(30 * i)},{Count(i):0.0}");

        var file = DataFile.Household(folder.Write("m.csv", $"time,Stand [kWh]\n{string.Join('\n', rows)}"));

        Assert.All(file.Content.LoadKw.Values.ToArray(), kw => Assert.Equal(0.4, kw, 1e-6));
        Assert.Contains(
            file.Warnings,
            said =>
                said.Contains($"m.csv:{from + 2}: ", StringComparison.Ordinal)
                && said.Contains(warning, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Two_missing_rows_do_not_pass_for_a_longer_step()
    {
        var load = DataFile.Household(Write("time;kWh", "{2:s}Z;0,2", i => i is not (20 or 22))).Content.LoadKw;

        Assert.All(load.Values.ToArray(), kw => Assert.Equal(0.4, kw, 1e-6));
    }

    [Fact]
    public void A_row_for_each_day_is_read_across()
    {
        var times = Enumerable.Range(1, 24).Select(hour => $"{hour % 24:00}:00");
        string Day(int day) =>
            $"{day}.01.2025;{string.Join(';', Enumerable.Range(1, 24).Select(hour => $"0,{hour:00}"))}";
        var path = folder.Write("m.csv", $"Werte in kWh\nDatum;{string.Join(';', times)}\n{Day(13)}\n{Day(14)}\n");

        var load = DataFile.Household(path, Advised.Options(Vienna)).Content.LoadKw;

        Assert.Equal((Start, 48, 0.01, 0.24), (load.Start, load.Count, load.Values[0], load.Values[47]));
    }

    [Fact]
    public void Home_Assistants_energy_download_gives_the_meter_and_the_household()
    {
        var path = folder.Write(
            "energy.csv",
            """
            entity_id,type,unit,2025-01-13T10:00:00.000Z,2025-01-13T11:00:00.000Z
            sensor.t1,grid_consumption,kWh,1,
            sensor.t2,grid_consumption,kWh,0.5,0.25
            sensor.cost,grid_consumption_cost,EUR,0.4,0.1
            sensor.out,grid_return,kWh,,1
            sensor.charge,battery_in,kWh,0,2
            sensor.discharge,battery_out,kWh,0.5,0
            sensor.roof,solar_production,kWh,0,3
            """
        );

        var meter = DataFile.Meter(path, new()).Content;

        Assert.Equal(
            [1.5, 0.25, 0, 1, -0.5, 2],
            [.. meter.ImportKw.Values, .. meter.ExportKw!.Values, .. meter.BatteryKw!.Values]
        );
        Assert.Equal([2, 0.25], DataFile.Household(path).Content.LoadKw.Values);
    }

    /// <summary>
    /// It is 10, 12 and 14 °C at 00:00, 01:00 and 02:00 UTC, and the sun gives 100 W/m² and then 200 between them.
    /// </summary>
    [Theory]
    [InlineData(
        "STATIONS_ID;MESS_DATUM;QN_9;TT_TU;FG_LBERG;eor\n 1;2025060923; 3; -999; 0;eor\n 1;2025061000; 3; 10.0; 0;"
            + "eor\n 1;2025061001; 3; 12.0; 36;eor\n 1;2025061002; 3; 14.0; 72;eor"
    )]
    [InlineData(
        "T = temperature; in tenths\n\n# STN,YYYYMMDD,   HH,    T,    Q\n\n 9,20250609, 24, 100, 0\n 9,20250610,  "
            + "1, 120, 36\n 9,20250610,  2, 140, 72"
    )]
    [InlineData(
        "latitude,utc_offset_seconds,timezone\n51.3,7200,Europe/Berlin\n\ntime,temperature_2m (°C)\n"
            + "2025-06-10T02:15,99\n\ntime,temperature_2m (°C),shortwave_radiation (W/m²)\n2025-06-10T02:00,10,0\n"
            + "2025-06-10T03:00,12,100\n2025-06-10T04:00,14,200\n\ntime,temperature_2m_max (°C)\n2025-06-10,20"
    )]
    public void Station_files_put_each_value_into_its_own_hour(string text)
    {
        var weather = DataFile.Weather(folder.Write("w.txt", text), Advised.Options("--time-zone Asia/Tokyo")).Content;

        var (from, hour) = (Instant.FromUtc(2025, 6, 10, 0, 0), Duration.FromHours(1));
        Assert.Equal([11, 13], weather.TempC.Resample(from, hour, 2).Select(c => Math.Round(c, 6)));
        Assert.Equal([100, 200], weather.GhiWM2!.Resample(from, hour, 2).Select(sun => Math.Round(sun, 6)));
    }

    private string Write(string header, string row, Func<int, bool>? keeps = null)
    {
        var rows = Enumerable
            .Range(0, 96)
            .Where(keeps ?? (_ => true))
            .Select(i =>
            {
                var start = Midnight.AddMinutes(30 * i);
                return string.Format(
                    CultureInfo.InvariantCulture,
                    row,
                    start,
                    start.AddMinutes(30),
                    start.AddHours(-1),
                    7000 + (0.2 * i),
                    i % 53,
                    (i % 48) + 1,
                    start.AddSeconds(1799)
                );
            });
        return folder.Write("m.csv", $"{header}\n{string.Join('\n', rows)}".TrimStart());
    }
}
