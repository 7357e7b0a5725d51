# An installer's prices in one place, for every quote: --set economics=@config/prices/example.yaml
# They are made up. Put in your own, with VAT and fitting, and less any subsidy.
interest: 0.03
upkeep: 0.01
pv: {fixed_price: 3000, price_per_kw: 1000, lifetime_years: 25}
battery: {fixed_price: 1000, price_per_kwh: 400, lifetime_years: 15}
heat_pump: {fixed_price: 12000, price_per_kw: 600, lifetime_years: 20}
tank: {fixed_price: 600, price_per_l: 3}
gas_boiler: {fixed_price: 10000, gas_price_per_kwh: 0.12, gas_fixed_per_month: 15, efficiency: 0.9}
