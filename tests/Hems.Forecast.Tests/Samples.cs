using System.IO.Compression;
using Hems.Model.Series;

namespace Hems.Forecast.Tests;

/// <summary>Small made-up files in each format's documented form.</summary>
internal static class Samples
{
    public const string Pvgis = """
        Latitude (decimal degrees): 45.000
        Longitude (decimal degrees): 8.000
        Irradiance Time Offset (h): 0.25
        month,year
        1,2011
        time(UTC),T2m,RH,G(h),Gb(n),Gd(h),IR(h),WS10m,WD10m,SP
        20110131:2200,2.0,90,0.0,-0.0,0.0,280,1.0,250,99000
        20110131:2300,4.0,90,40.0,-0.0,20.0,280,2.0,250,99000
        20080201:0000,8.0,90,80.0,-0.0,20.0,280,3.0,250,99000

        T2m: 2-m air temperature (degree Celsius)
        """;

    public const string ReferenceYear = """
        Art des TRY       : mittleres Jahr
        MM Monat                     {1..12}

             RW      HW MM DD HH     t    p  WR   WG N    x  RF    B    D   A    E IL
        ***
        4000500 2500500  6  1 11  14.0  990 250  2.0 8  7.0  70  100  200 330 -400  1
        4000500 2500500  6  1 12  16.0  990 250  3.0 9  7.0  70  300  150 330 -400  1
        4000500 2500500  6  1 13  20.0  990 250  4.0 4  7.0  70  500  100 330 -400  1
        """;

    public const string Smard = """
        Start date;End date;Belgium [€/MWh] Original resolutions;Germany/Luxembourg [€/MWh] Original resolutions
        Sep 30, 2025 10:00 PM;Sep 30, 2025 11:00 PM;1.00;1,090.00
        Sep 30, 2025 11:00 PM;Oct 1, 2025 12:00 AM;1.00;80.00
        Oct 1, 2025 12:00 AM;Oct 1, 2025 12:15 AM;1.00;70.00
        Oct 1, 2025 12:15 AM;Oct 1, 2025 12:30 AM;-;60.00
        Oct 1, 2025 12:30 AM;Oct 1, 2025 12:45 AM;-;50.00
        Oct 1, 2025 12:45 AM;Oct 1, 2025 1:00 AM;-;-5.00
        """;

    public const string EntsoeNew = """
        "MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (CET/CEST)","Intraday Price (EUR/MWh)"
        "27/10/2024 01:00:00 - 27/10/2024 02:00:00 (CEST)","BZN|DE-LU","Sequence Sequence 1","50","",""
        "27/10/2024 01:00:00 - 27/10/2024 02:00:00 (CEST)","BZN|DE-LU","Sequence Sequence 2","1","",""
        "27/10/2024 02:00:00 (CEST) - 27/10/2024 02:00:00 (CET)","BZN|DE-LU","Sequence Sequence 1","60","",""
        "27/10/2024 02:00:00 (CET) - 27/10/2024 03:00:00","BZN|DE-LU","Without Sequence","70","",""
        """;

    public const string EntsoeOld = """
        "MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|AT"
        "26.03.2023 00:00 - 26.03.2023 01:00","50","EUR"
        "26.03.2023 01:00 - 26.03.2023 02:00","60","EUR"
        "26.03.2023 02:00 - 26.03.2023 03:00","",""
        "26.03.2023 03:00 - 26.03.2023 04:00","70","EUR"
        """;

    public const string EntsoeXml = """
        <?xml version="1.0"?>
        <Publication_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:publicationdocument:7:3">
          <TimeSeries><classificationSequence_AttributeInstanceComponent.position>2</classificationSequence_AttributeInstanceComponent.position>
            <Period><timeInterval><start>2024-03-04T00:00Z</start><end>2024-03-04T04:00Z</end></timeInterval><resolution>PT15M</resolution>
              <Point><position>1</position><price.amount>1</price.amount></Point></Period></TimeSeries>
          <TimeSeries><curveType>A03</curveType>
            <Period><timeInterval><start>2024-03-04T00:00Z</start><end>2024-03-04T04:00Z</end></timeInterval><resolution>PT60M</resolution>
              <Point><position>1</position><price.amount>50</price.amount></Point>
              <Point><position>3</position><price.amount>-7</price.amount></Point></Period></TimeSeries>
        </Publication_MarketDocument>
        """;

    public const string Awattar = """
        {"data": [{"start_timestamp": 1709510400000, "end_timestamp": 1709512200000, "marketprice": 50, "unit": "Eur/MWh"},
                  {"start_timestamp": 1709512200000, "end_timestamp": 1709513100000, "marketprice": -7, "unit": "Eur/MWh"}]}
        """;

    public const string Tibber = """
        {"data": {"viewer": {"homes": [{"currentSubscription": null}, {"currentSubscription": {"priceInfo": {"tomorrow": [], "today": [
          {"startsAt": "2024-03-04T01:00:00.000+01:00", "total": 0.31}, {"startsAt": "2024-03-04T02:00:00.000+01:00", "total": 0.12}]}}}]}}}
        """;

    public const string BrightSky = """
        {"weather": [{"timestamp": "2024-03-04T01:00:00+01:00", "temperature": 2, "solar": 0, "wind_speed": 3.6, "cloud_cover": null},
                     {"timestamp": "2024-03-04T02:00:00+01:00", "temperature": 4, "solar": 0.25, "wind_speed": 18, "cloud_cover": null}]}
        """;

    public const string MetNorway = """
        {"properties": {"timeseries": [
          {"time": "2024-03-04T00:00:00Z", "data": {"instant": {"details": {"air_temperature": 2, "cloud_area_fraction": 50}}}},
          {"time": "2024-03-04T01:00:00Z", "data": {"instant": {"details": {"air_temperature": 4, "cloud_area_fraction": 50}}}},
          {"time": "2024-03-04T07:00:00Z", "data": {"instant": {"details": {"air_temperature": 16, "cloud_area_fraction": 50}}}}]}}
        """;

    public const string History = """
        entity_id,state,last_changed,current_temperature
        sensor.garden,4,2024-03-04T00:00:00.000Z
        sensor.garden,7.5,2024-03-04T00:20:00.000Z
        sensor.garden,unavailable,2024-03-04T00:25:00.000Z
        sensor.garden,9,2024-03-04T00:30:00.000Z
        climate.hall,heat,2024-03-04T00:00:00.000Z,21
        """;

    /// <summary>A year at UTC+1 from two years' months, in which the temperature is a tenth of the day of the year.</summary>
    public static string Epw(int days = 365) =>
        "LOCATION,Town, by the lake,,DEU,made up,0,50.0,15.0,1.0,100\nCOMMENTS 1,\"open\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n"
        + string.Concat(
            Enumerable
                .Range(0, 24 * days)
                .Select(hour => (Date: new DateOnly(2023, 1, 1).AddDays(hour / 24), Hour: hour % 24))
                .Select(row =>
                    $"{1999 + (row.Date.Month % 2)},{row.Date.Month},{row.Date.Day},{row.Hour + 1},60,?,"
                    + $"{row.Date.DayOfYear / 10.0},0,0,0,0,0,0,{500 * Day.Light(row.Hour):0},0,9999,0,0,0,0,0,3,5,5\n"
                )
        );

    public static byte[] Workbook(string rows)
    {
        const string Space = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string text)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }

            Add(
                "xl/workbook.xml",
                $"""<workbook {Space} xmlns:r="{Relations}"><sheets><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>"""
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                """<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">"""
                    + $"""<Relationship Id="a" Type="{Relations}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"""
            );
            Add(
                "xl/styles.xml",
                $"""<styleSheet {Space}><cellXfs><xf numFmtId="0"/><xf numFmtId="22" applyNumberFormat="1"/></cellXfs></styleSheet>"""
            );
            Add("xl/worksheets/sheet1.xml", $"<worksheet {Space}><sheetData>{rows}</sheetData></worksheet>");
        }

        return bytes.ToArray();
    }

    public static double[] Rounded(this TimeSeries? series) =>
        [.. series!.Values.ToArray().Select(value => Math.Round(value, 6))];
}
