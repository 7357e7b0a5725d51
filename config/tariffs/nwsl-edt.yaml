# Half of the network's income comes from the month's highest quarter hour.
# CombiVolt (SPF, 2019), table 11: CHF in 2017, before VAT. Use it as --set tariff=@config/tariffs/nwsl-edt.yaml
import:
  price_per_kwh: 0.0716
  windows:
    - {days: [mon, tue, wed, thu, fri], from: "07:00", to: "20:00", price_per_kwh: 0.0776}
    - {days: [sat], from: "07:00", to: "13:00", price_per_kwh: 0.0776}
  fees:
    - {price_per_kwh: 0.0312}   # levies
    - price_per_kwh: 0.02
      windows:
        - {days: [mon, tue, wed, thu, fri], from: "07:00", to: "20:00", price_per_kwh: 0.08}
        - {days: [sat], from: "07:00", to: "13:00", price_per_kwh: 0.08}
export:
  price_per_kwh: 0.057
  windows:
    - {days: [mon, tue, wed, thu, fri], from: "07:00", to: "20:00", price_per_kwh: 0.075}
    - {days: [sat], from: "07:00", to: "13:00", price_per_kwh: 0.075}
fixed_per_month: 8
peak: {price_per_kw_month: 3}
