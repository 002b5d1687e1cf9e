# The production test of a T6K17. It follows a tester's order.
# It does not depend on the order of the bits on the glass, nor on page 13. docs/chips/t6k17.md lists what escapes.
suite: T6K17 production
chip: t6k17
fixture: t6k17
bins: {inconclusive: 9}

tests:
  - include: ../contact.yaml

  - name: leakage
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 70}
    steps: [{measure: IIH}, {measure: IIL}, {measure: RpU}, {measure: RpD}]

  - name: quadrupler off after reset
    optional: true
    bin: {hard: 6, soft: 63}
    steps: [{measure: {symbol: V4, min: 1 V, from: {QUAD: 0}, at: {QUAD: 1}}}]   # before V4 has ever been charged

  - name: supply currents
    optional: true
    bin: {hard: 6, soft: 62}
    steps:
      - measure: IHALT2
      # The other clocks of the quadrupler have only typical figures, so the current need only rise with the clock.
      - measure: {symbol: IHALT2, min: 1 uA, from: {PUMP: 2}, at: {PUMP: 3}}
      - measure: {symbol: IHALT2, min: 1 uA, from: {PUMP: 1}, at: {PUMP: 3}}
      - set: {DISPON: 0, DISPST: 0, QUAD: 0}   # while the part still has a clock
      - measure: IHALT1
      - measure: ISTOP

  - name: current during access
    optional: true   # it needs CE on AD0 as well
    bin: {hard: 6, soft: 62}
    steps: [{measure: IRUN}]

  - name: status and reset
    bin: {hard: 2, soft: 20}
    steps:
      - status: 0x43
      - set: {BS86: 0, YX: 0}
      - status: 0x01
      - set: {DISPON: 1, DISPST: 1, YX: 1, UD: 0}
      - status: 0x22
      - reset
      - set: {OSCM: 1}   # a reset selects the external clock
      - status: 0x43

  - name: every cell
    bin: {hard: 3, soft: 30}
    steps:   # each cell rises and falls against its neighbours
      - write_ram: checkerboard
      - expect_ram: checkerboard
      - write_ram: &inverse {pattern: checkerboard, invert: true}
      - expect_ram: *inverse
      - write_ram: checkerboard
      - expect_ram: checkerboard

  - name: address decoding
    bin: {hard: 3, soft: 31}
    steps:
      - write_ram: &noise {pattern: random, seed: 617}
      - expect_ram: *noise

  - name: march
    bin: {hard: 3, soft: 32}
    steps: [march]

  - name: address counters
    bin: {hard: 3, soft: 33}
    steps:   # each counter wraps around in each direction
      - write_ram: blank
      - set: {YX: 0, UD: 1, XAD: 17, YAD: 2}
      - data: [0x11, 0x22]
      - set: {UD: 0, XAD: 0, YAD: 3}
      - data: [0x33, 0x44]
      - set: {YX: 1, XAD: 5, YAD: 0}
      - data: [0x55, 0x66]
      - set: {UD: 1, XAD: 0, YAD: 2}
      - read: [0x22, 0x33]
      - set: {XAD: 17, YAD: 2}
      - read: [0x11, 0x44]
      - set: {XAD: 5, YAD: 9}
      - read: [0x66, 0x55]

  - name: 6-bit words
    bin: {hard: 3, soft: 34}
    steps:
      - set: {BS86: 0, XAD: 9, YAD: 12}
      - data: [0xEA, 0x00, 0xD5]   # the two highest bits are dropped, and page 0 follows page 13
      - set: {YAD: 12}
      - read: [0x2A]
      - set: {UD: 0, YAD: 0}
      - read: [0x15, any, 0x2A]
      - set: {BS86: 1, UD: 1, YAD: 0}

  - name: output currents
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 71}
    steps: [{measure: IOH}, {measure: IOL}, {measure: IOL.COM}, {measure: IOL.SEG}]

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
    steps:   # every line is seen dark and light, and in one word length or the other unlike its neighbours
      - write_ram: &top {pattern: symmetric-8.pbm, last_row: 8}   # tells at which edge dead lines are
      - set: {DUTY: 1, QUAD: 1, CONT: 7, DISPON: 1, DISPST: 1}
      - expect_contrast: {min: 35 %}   # assumed: half of the emulated glass's. Set it from your good parts
      - expect_panel: *top
      - write_ram: symmetric-8.pbm
      - expect_panel: symmetric-8.pbm
      - write_ram: &negative {pattern: symmetric-8.pbm, invert: true}
      - expect_panel: *negative
      - set: {BS86: 0}
      - write_ram: symmetric-6.pbm
      - expect_panel: symmetric-6.pbm
      - set: {BS86: 1, DISPON: 0}
      - expect_panel: blank

  - name: LCD voltages
    optional: true
    bin: {hard: 6, soft: 60}
    steps:   # set once, or each measurement would start and stop the quadrupler
      - set: {QUAD: 1, CONT: 7}
      - measure: V1
      - measure: V2
      - measure: V3
      - measure: V4
      - measure: {symbol: V4.reference, tolerance: 50 %, from: {CONT: 0}, at: {CONT: 1}}
      - measure: {symbol: V4.reference, tolerance: 50 %, from: {CONT: 0}, at: {CONT: 2}}
      - measure: {symbol: V4.reference, tolerance: 50 %, from: {CONT: 0}, at: {CONT: 4}}
      - measure: {symbol: V4.reference, tolerance: 50 %, from: {CONT: 0}, at: {CONT: 8}}

  - name: duty
    optional: true
    bin: {hard: 6, soft: 61}
    steps:   # the shorter frame need only be the quicker, whatever the oscillator and the waveform
      - measure: {symbol: fF, min: 1 Hz, from: {DUTY: 1}, at: {DUTY: 0}}
