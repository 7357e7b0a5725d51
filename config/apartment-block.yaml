# 22 flats with activated concrete ceilings, like those at Wolfsbrunn: odd ones face north, and even ones south.
# The two kinds of flat are from TAB-Scale 3 (BOKU, 2023). Walls, gains and the shared equipment are our assumptions.
version: 1
site: {id: apartment-block, latitude: 47.992, longitude: 16.658, time_zone: Europe/Vienna}
control: {objective: cost, season: auto}
zones:
  - {name: flat-1, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-2, w_k: 10}, {to: flat-3, w_k: 20}]}
  - {name: flat-2, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-4, w_k: 20}]}
  - {name: flat-3, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-4, w_k: 10}, {to: flat-5, w_k: 20}]}
  - {name: flat-4, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-6, w_k: 20}]}
  - {name: flat-5, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-6, w_k: 10}, {to: flat-7, w_k: 20}]}
  - {name: flat-6, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-8, w_k: 20}]}
  - {name: flat-7, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-8, w_k: 10}, {to: flat-9, w_k: 20}]}
  - {name: flat-8, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-10, w_k: 20}]}
  - {name: flat-9, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-10, w_k: 10}, {to: flat-11, w_k: 20}]}
  - {name: flat-10, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-12, w_k: 20}]}
  - {name: flat-11, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-12, w_k: 10}, {to: flat-13, w_k: 20}]}
  - {name: flat-12, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-14, w_k: 20}]}
  - {name: flat-13, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-14, w_k: 10}, {to: flat-15, w_k: 20}]}
  - {name: flat-14, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-16, w_k: 20}]}
  - {name: flat-15, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-16, w_k: 10}, {to: flat-17, w_k: 20}]}
  - {name: flat-16, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-18, w_k: 20}]}
  - {name: flat-17, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-18, w_k: 10}, {to: flat-19, w_k: 20}]}
  - {name: flat-18, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-20, w_k: 20}]}
  - {name: flat-19, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-20, w_k: 10}, {to: flat-21, w_k: 20}]}
  - {name: flat-20, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-22, w_k: 20}]}
  - {name: flat-21, room_capacity_kwh_k: 6.92, slab_capacity_kwh_k: 7.18, slab_area_m2: 56.25, loss_w_k: 26.86,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 10, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5},
     walls: [{to: flat-22, w_k: 10}]}
  - {name: flat-22, room_capacity_kwh_k: 7.94, slab_capacity_kwh_k: 7.56, slab_area_m2: 59.25, loss_w_k: 28.16,
     internal_gain_w: 100, windows: [{area_m2: 6.25, azimuth_deg: 190, unshaded: 0.75}],
     comfort: {setpoint_c: 22, max_setpoint_c: 24, above_k: 1.5, summer_extra_k: 2.5}}
heat_pump: {control: power, source: ground, max_heat_kw: 30, rated: {cop: 4.6, source_c: 0, flow_c: 35}, min_load: 0.2, start_cost: 0.1}
cooling: {kind: passive}
hot_water: {volume_l: 2000, loss_w_k: 12, daily_kwh: 70}
household: {annual_kwh: 44000}
pv:
  - {peak_kw: 50, tilt_deg: 20, azimuth_deg: 190}
battery: {capacity_kwh: 30}
tariff:
  import: {price_per_kwh: 0.30}
  export: {price_per_kwh: 0.08}
