# A network rate for each SG Ready state. The study draws its daily schedule only as a chart, so these hours are ours.
# CombiVolt (SPF, 2019), table 11: CHF in 2017, before VAT. Use it as --set tariff=@config/tariffs/nwdu-edt.yaml
import:
  price_per_kwh: 0.0716
  windows:
    - {days: [mon, tue, wed, thu, fri], from: "07:00", to: "20:00", price_per_kwh: 0.0776}
    - {days: [sat], from: "07:00", to: "13:00", price_per_kwh: 0.0776}
  fees:
    - {price_per_kwh: 0.0312}   # levies
    - price_per_kwh: 0.08
      windows:
        - {from: "18:00", to: "20:00", price_per_kwh: 0.10}   # off
        - {from: "22:00", to: "02:00", price_per_kwh: 0.02}   # wished on
        - {from: "02:00", to: "04:00", price_per_kwh: 0.01}   # forced on
export:
  price_per_kwh: 0.057
  windows:
    - {days: [mon, tue, wed, thu, fri], from: "07:00", to: "20:00", price_per_kwh: 0.075}
    - {days: [sat], from: "07:00", to: "13:00", price_per_kwh: 0.075}
fixed_per_month: 8
