suite: Every general step
fixture: uc1603-8080
serial: 'SN[0-9]{4}'
bins: {pass: 1, fail: {hard: 2, soft: 20}}
setup: [reset]
teardown: [{command: [nop, 0xAE, {set_bias_ratio: 3}]}]
tests:
  - include: tests.yaml
  - name: bus
    buses: ['8080', i2c]
    retry: 1
    bin: 5
    steps:
      - status: {expect: 0x20, mask: 0xFE}
      - set: {PA: 0, CA: 0}
      - repeat: {times: 2, steps: [{data: [0x11]}, {data_unselected: [0x22]}, {wait: tRD}]}
      - read: [any, 0x11]
      - include: steps.yaml
  - name: pictures
    steps:
      - write_ram: &noise {pattern: random, seed: 3, mirror: x}
      - expect_ram: *noise
      - expect_panel: {pattern: logo.pbm, scroll: 1, ignore: stripes}
  - name: measurements
    optional: true
    steps:
      - timing: {symbol: tPWW80, guard: 10 %}
      - sweep:
          x: {over: BR, from: 0, to: 3}
          y: {over: T, values: [25 degC]}
          steps: [{measure: {symbol: VLCD, tolerance: 3 %, at: {PM: 0}}}]
