# The running currents. The datasheets give them at V0 = 30 V, which is the NT7704's absolute maximum.
- name: running currents
  buses: [segment4, segment8]
  fixture_has: {meter_for: IDD1}
  optional: true
  bin: {hard: 5, soft: 51}
  steps:
    - measure: {symbol: IDD1, at: &below_rating {V0: 29.5 V}}
    - measure: {symbol: IDD2, at: *below_rating}
    - measure: {symbol: I0, at: *below_rating}
    - measure: {symbol: IDD, at: *below_rating}
    - measure: {symbol: I0.common, at: *below_rating}
