# The production test of a UC1603, on any of its buses. It follows a tester's order.
# It avoids the spec file's assumptions where it can. docs/chips/uc1603.md lists what escapes.
suite: UC1603 production
chip: uc1603
fixture: uc1603-8080
bins: {inconclusive: 9}

tests:
  - include: ../contact.yaml

  - name: leakage
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 70}
    steps: [{measure: IIL}]

  - name: standby current
    optional: true
    bin: {hard: 6, soft: 62}
    steps:   # the limit is this suite's: twice the datasheet's for 2.7 V, which takes a level shifter
      - measure: {symbol: ISB, at: {T: 25 degC}, max: 10 uA}
  - name: standby current at 2.7 V
    fixture_has: level_shifter
    optional: true
    bin: {hard: 6, soft: 62}
    steps: [{measure: ISB2}]

  - name: running current
    optional: true
    bin: {hard: 6, soft: 64}
    steps:   # the datasheet gives only a typical 189 uA, at 2.7 V
      - write_ram: blank
      - measure: {symbol: IDD1, at: {VDD: 3.3 V}, max: 1 mA}
      - reset

  - name: status and resets
    bin: {hard: 2, soft: 20}
    steps:
      - status: &after_reset {expect: 0x20, mask: 0xFE}   # D0 is the version
      - set: {MX: 1, WA: 0}
      - status: {expect: 0x80, mask: 0xFE}
      - set: {MX: 0, MY: 1, DE: 1}
      - status: {expect: 0x50, mask: 0xFE}
      - command: system_reset
      - wait: tRD   # the datasheet does not say that the command is any quicker than the pin
      - status: *after_reset
      - set: {MX: 1, MY: 1}
      - reset
      - status: *after_reset

  - name: every cell
    buses: &read_ram ['8080', '6800', i2c]
    bin: {hard: 3, soft: 30}
    steps:   # each cell rises and falls against its neighbours
      - write_ram: checkerboard
      - expect_ram: checkerboard
      - write_ram: &inverse {pattern: checkerboard, invert: true}
      - expect_ram: *inverse
      - write_ram: checkerboard
      - expect_ram: checkerboard

  - name: address decoding
    buses: *read_ram
    bin: {hard: 3, soft: 31}
    steps:
      - write_ram: &noise {pattern: random, seed: 1603}
      - expect_ram: *noise
      - set: {MX: 1}
      - expect_ram: {<<: *noise, mirror: x}
      - set: {MX: 0}

  - name: march
    buses: *read_ram
    bin: {hard: 3, soft: 32}
    steps: [march]

  - name: address counters
    buses: *read_ram
    bin: {hard: 3, soft: 33}
    steps:
      - set: {WA: 1, PA: 2, CA: 97}         # wraps on to the next page
      - data: [0x11, 0x22]
      - set: {PID: 1, PA: 2, CA: 97}        # or to the one before
      - data: [0x33, 0x44]
      - set: {PID: 0, ORDER: 1, PA: 4, CA: 5}
      - data: [0x55, 0x66]
      - set: {ORDER: 0, WA: 0, PA: 6, CA: 97}
      - data: [0x77, 0x88]                  # stops at the end of the page
      - set: {WA: 1, PA: 3, CA: 0}
      - read: [any, 0x22]
      - set: {PA: 1, CA: 0}
      - read: [any, 0x44]
      - set: {PA: 5, CA: 5}
      - read: [any, 0x66]
      - set: {PA: 6, CA: 97}
      - read: [any, 0x88]

  - name: chip select
    buses: *read_ram
    optional: true
    bin: {hard: 2, soft: 21}
    steps:
      - set: &origin {PA: 0, CA: 0}
      - data: [0x5A]
      - set: *origin
      - data_unselected: [0xA5]
      - set: *origin
      - read: [any, 0x5A]

  - name: output levels
    buses: ['8080', '6800', s8, s9]
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 71}
    steps: [{measure: VOL}, {measure: VOH}]

  - name: input levels
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 72}
    steps: [{measure: VIH}, {measure: VIL}]

  - name: timing
    optional: true
    bin: {hard: 4, soft: 40}
    steps: [screen_timing]

  - name: glass
    optional: true
    bin: {hard: 5, soft: 50}
    steps:   # every line is seen dark and light, and unlike its neighbours
      - expect_contrast: {min: 35 %}   # assumed: half of the emulated glass's. Set it from your good parts
      - write_ram: &blocks {pattern: checkerboard, size: 20}   # tells at which edge dead lines are
      - set: {DE: 1}
      - expect_panel: *blocks
      - write_ram: checkerboard
      - expect_panel: checkerboard
      - write_ram: *inverse
      - expect_panel: *inverse

  - name: cells and addresses through the glass
    buses: [s8, s9]
    optional: true
    bin: {hard: 3, soft: 34}
    steps:   # these buses cannot read the RAM
      - set: {DE: 1}
      - write_ram: checkerboard
      - expect_panel: checkerboard
      - repeat: {times: 115, steps: [{data: 0}]}   # moves the page and both halves of the column off 0
      - write_ram: *noise
      - expect_panel: *noise

  - name: display controls
    optional: true
    bin: {hard: 5, soft: 51}
    steps:   # how the lines wrap around is assumed, so scrolling is judged on rows that do not
      - write_ram: *noise
      - set: {DE: 1, PXV: 1}
      - expect_panel: {<<: *noise, invert: true}
      - set: {PXV: 0, APO: 1}
      - expect_panel: solid
      - set: {APO: 0, MY: 1}
      - expect_panel: {<<: *noise, mirror: y, ignore: {pattern: solid, first_row: 64}}
      - set: {MY: 0, SL: 21}
      - expect_panel: {<<: *noise, scroll: 21, ignore: {pattern: solid, first_row: 46}}
      - set: {SL: 42}
      - expect_panel: {<<: *noise, scroll: 42, ignore: {pattern: solid, first_row: 25}}
      - set: {SL: 64}
      - expect_panel: {<<: *noise, scroll: 64, ignore: {pattern: solid, first_row: 3}}
      # A shorter scan at the same VLCD darkens the dots that are off, so every dot is on. The icon rows may stay driven.
      - set: {SL: 0, APO: 1, DEN: 64}
      - set: {DST: 40, PARTIAL: 1}
      - expect_panel: {pattern: solid, first_row: 40, ignore: &icons {pattern: solid, first_row: 64}}
      - set: {PARTIAL: 0}
      - set: {DST: 0, DEN: 47}
      - set: {CEN: 47}
      - expect_panel: {pattern: solid, last_row: 47, ignore: *icons}
      - set: {DST: 8, DEN: 31, PARTIAL: 1}
      - expect_panel: {pattern: solid, first_row: 8, last_row: 31, ignore: *icons}
      - set: {DEN: 46}
      - set: {DST: 23}
      - expect_panel: {pattern: solid, first_row: 23, last_row: 46, ignore: *icons}
      - set: {DEN: 33}
      - set: {DST: 0}
      - set: {DEN: 16}
      - expect_panel: {pattern: solid, last_row: 16, ignore: *icons}
      - set: {PARTIAL: 0}
      - expect_panel: {pattern: solid, last_row: 47, ignore: *icons}
      - set: {CEN: 16}
      - expect_panel: {pattern: solid, last_row: 16, ignore: *icons}
      - command: system_reset
      - wait: tRD
      - expect_panel: blank

  - name: VLCD
    optional: true
    bin: {hard: 6, soft: 60}
    steps:   # the datasheet gives a formula but no tolerance: 3 % is this suite's
      # Sleep keeps the capacitors charged and only a reset drains them, so between resets each voltage is above the last.
      - command: system_reset
      - wait: tRD
      - measure: {symbol: VLCD, min: 1 V, from: {PUMP: 0}, at: {PUMP: 3, PM: 0}}
      - measure: {symbol: VLCD, tolerance: 3 %, at: {PM: 0}}
      # These steps are too small for 3 % to show.
      - measure: {symbol: VLCD, min: 2 mV, from: {PM: 0}, at: {PM: 1}}
      - measure: {symbol: VLCD, min: 2 mV, from: {PM: 1}, at: {PM: 3}}
      - measure: {symbol: VLCD, tolerance: 25 %, from: {PM: 3}, at: {PM: 0x0F}}
      - measure: {symbol: VLCD, tolerance: 25 %, from: {PM: 0x0F}, at: {PM: 0x1F}}
      - measure: {symbol: VLCD, tolerance: 3 %, at: {PM: 0x66}}
      - command: system_reset
      - wait: tRD
      - sweep:
          x: {over: BR, from: 0, to: 3}
          steps: [{measure: {symbol: VLCD, tolerance: 3 %}}]

  - name: bias voltage
    fixture_has: {meter_for: VD}
    optional: true
    bin: {hard: 6, soft: 63}
    steps: [{measure: VD}]

  - name: frame rate
    optional: true
    bin: {hard: 6, soft: 61}
    steps:   # the datasheet gives limits for 80 Hz only, so the other rate need only be higher
      - measure: FFR
      - measure: {symbol: FFR, tolerance: 70 %, from: {RATE: 0}, at: {RATE: 1}}
