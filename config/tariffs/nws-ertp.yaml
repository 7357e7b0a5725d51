# A wide spread between the network's two rates, with energy at the spot price: 1.2 CHF/EUR, plus 2 Rp.
# CombiVolt (SPF, 2019), table 11: CHF in 2017, before VAT. Use it as --set tariff=@config/tariffs/nws-ertp.yaml
import:
  spot: true
  spot_factor: 1.2
  surcharge_per_kwh: 0.02
  fees:
    - {price_per_kwh: 0.0312}   # levies
    - price_per_kwh: 0.05
      windows:
        - {days: [mon, tue, wed, thu, fri], from: "07:00", to: "20:00", price_per_kwh: 0.11}
        - {days: [sat], from: "07:00", to: "13:00", price_per_kwh: 0.11}
export:
  price_per_kwh: 0.057
  windows:
    - {days: [mon, tue, wed, thu, fri], from: "07:00", to: "20:00", price_per_kwh: 0.075}
    - {days: [sat], from: "07:00", to: "13:00", price_per_kwh: 0.075}
fixed_per_month: 8
