using Hems.Model.Costs;

namespace Hems.Runtime.Messages;

/// <summary>How the page writes the site's money.</summary>
/// <param name="PerEur">Sizes what the page takes for too little to mention.</param>
/// <param name="Decimals">Of a sum.</param>
/// <param name="PriceFactor">Turns a kWh's price into <paramref name="PriceUnit"/>, such as öre.</param>
internal sealed record MoneyMessage(double PerEur, int Decimals, string PriceUnit, double PriceFactor, int PriceDecimals)
{
    public static MoneyMessage Of(Money money) =>
        new(money.PerEur, money.Decimals, money.PriceUnit.Name, money.PriceUnit.Factor, money.PriceUnit.Decimals);
}
