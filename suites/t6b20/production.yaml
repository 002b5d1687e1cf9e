# The production test of a T6B20. It follows a tester's order. Every test is optional, as each needs
# some way to see the part: the multiplexer, the key switches or an instrument. No test knows a pattern of the character
# ROM. docs/chips/t6b20.md lists what escapes.
suite: T6B20 production
chip: t6b20
fixture: t6b20
bins: {inconclusive: 9}

tests:
  - include: ../contact.yaml

  - name: leakage
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 70}
    steps: [{measure: IIL}]

  - name: supply current
    optional: true
    bin: {hard: 4, soft: 40}
    steps: [{measure: {symbol: IDD, min: 1 uA, settle: 10 ms}}]   # an empty socket draws less

  - name: every cell
    optional: true
    bin: {hard: 3, soft: 30}
    steps:   # each bit of the CG RAM and then of the DD RAM rises and falls, with its neighbours alike
      - set: {N: 1, D: 1}
      - fill: {cg: 0x1F}
      - fill: &glyphs {dd: [0, 1, 2, 3, 4, 5, 6, 7]}
      - fill: {cg: 0x00}
      - expect_display: CG RAM zeros
      - fill: {cg: 0x1F}   # last, so that no glyph looks like a space
      - expect_display: CG RAM ones
      - fill: {dd: 0x20}
      - fill: {dd: 0xDF}
      - expect_display: DD RAM 0xDF
      - fill: {dd: 0x20}
      - expect_display: DD RAM spaces

  - name: coupling in the DD RAM
    optional: true
    bin: {hard: 3, soft: 31}
    steps:   # a write can disturb only the neighbour that was written before it, so both orders are needed
      - set: {N: 1, D: 1}
      - fill: {dd: 0xDF, order: down}
      - expect_display
      - fill: {dd: 0x20, order: down}
      - expect_display
      - fill: &dd_odd {dd: [0x75, 0x8A]}
      - fill: &dd_even {dd: [0x8A, 0x75]}
      - expect_display
      - fill: *dd_odd
      - expect_display
      - fill: {<<: *dd_even, order: down}
      - expect_display
      - fill: {<<: *dd_odd, order: down}
      - expect_display

  - name: coupling in the CG RAM
    optional: true
    bin: {hard: 3, soft: 32}
    steps:
      - set: {N: 1, D: 1}
      - fill: *glyphs
      - fill: {cg: 0x00, order: down}
      - expect_display
      - fill: {cg: 0x1F, order: down}
      - expect_display
      - fill: &cg_odd {cg: [0x15, 0x0A]}
      - fill: &cg_even {cg: [0x0A, 0x15]}
      - expect_display
      - fill: *cg_odd
      - expect_display
      - fill: {<<: *cg_even, order: down}
      - expect_display
      - fill: {<<: *cg_odd, order: down}
      - expect_display

  - name: glass
    optional: true
    bin: {hard: 5, soft: 50}
    steps:
      - set: {N: 1, D: 1}
      - expect_contrast: {min: 35 %}   # assumed: half of the emulated glass's. Set it from your good parts
      - write_ram: checkerboard
      - expect_panel: checkerboard
      - write_ram: &inverse {pattern: checkerboard, invert: true}
      - expect_panel: *inverse

  - name: addresses, shifts and the cursor
    optional: true
    bin: {hard: 2, soft: 20}
    steps:   # patterns whose length is odd show any two addresses that share a cell
      - set: {N: 1, D: 1}
      - fill: &cg_count {cg: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23]}
      - fill: &dd_count {dd: [0, 1, 2, 3, 4, 5, 6, 7, 8, 0x20, 0x0F]}
      - set: {C: 1}
      - command: [{set_dd_address: 0x27}, {shift: {SC: 0, RL: 1}}, {shift: {SC: 1, RL: 0}}]
      - expect_display: cursor right, display left
      - command: [return_home, {shift: {SC: 1, RL: 1}}, {set_dd_address: 0x45}, {shift: {SC: 0, RL: 0}}]
      - set: {ID: 0, S: 1}
      - data: [7, 6, 5]
      - expect_display: shift on entry
      - set: {D: 0}
      - expect_display: display off
      - set: {ID: 1, S: 0, D: 1}
      - command: clear_display
      - data: 1
      - expect_display: cleared
      - command: {set_cg_address: 0x36}
      - data: 0x15
      - command: {set_dd_address: 0x18}
      - data: 6
      - expect_display: addresses set by command

  - name: reset, duties and fonts
    optional: true
    bin: {hard: 2, soft: 21}
    steps:
      - frame_rate
      - expect_row_signals
      - reset
      - set: {N: 0, F: 1, D: 1, C: 1}
      - fill: *cg_count
      - fill: {dd: [0, 2, 4, 6, 0x09, 0x20, 0x0F]}
      - expect_display: 5 x 10
      - frame_rate
      - reset
      - set: {BL: 1, D: 1}
      - fill: *cg_count
      - data: [0, 1, 2]
      - expect_display: after reset
      - frame_rate

  - name: LEDs
    optional: true
    bin: {hard: 6, soft: 60}
    steps:
      - leds: [0x55, 0xAA]
      - expect_leds: [0x55, 0xAA]
      - leds: [0xAA, 0x55]
      - expect_leds: [0xAA, 0x55]
      - leds: [0, 0]

  - name: keys
    optional: true
    bin: {hard: 6, soft: 61}
    steps: [each_key]

  - name: SOD apart from SID
    optional: true
    bin: {hard: 6, soft: 62}
    steps:   # on SID, this key's frames would write characters
      - set: {D: 1}
      - press: {SWS: 3, SWC: 1}
      - wait: 2 ms
      - press: none
      - expect_display

  - name: output levels
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 71}
    steps: [{measure: VOH1}, {measure: VOL1}, {measure: VOH2}, {measure: VOL2}, {measure: VOH3}, {measure: VOL3}]

  - name: LCD output resistance
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 73}
    steps: [{measure: RCOM}, {measure: RSEG}]

  - name: input levels
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 72}
    steps: [{measure: VIH1}, {measure: VIL1}, {measure: VIH2}, {measure: VIL2}]

  - name: fastest clock
    optional: true
    bin: {hard: 4, soft: 42}
    steps:
      - clock: 2 us
      - leds: [0x5A, 0xA5]
      - expect_leds: [0x5A, 0xA5]
      - clock: 4 us

  - name: timing
    optional: true
    bin: {hard: 4, soft: 41}
    steps: [screen_timing]

  - name: shift clock
    fixture_has: oscilloscope
    optional: true
    bin: {hard: 4, soft: 43}
    steps: [{timing: tSCY}, {timing: tSWH}, {timing: tSWL}, {timing: tsr}, {timing: tsf}]   # the other edges are assumed

  - name: blink
    optional: true
    bin: {hard: 2, soft: 22}
    steps:
      - reset
      - set: {N: 1, BL: 1, D: 1, B: 1}
      - glyphs: {0: [0x1E, 0x11, 0x11, 0x1E, 0x11, 0x11, 0x1E]}
      - data: 0
      - command: return_home
      - expect_blink
      - set: {BL: 0}
      - expect_blink
