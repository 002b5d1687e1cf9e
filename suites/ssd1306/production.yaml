# The production test of an SSD1306, on any of its buses and with any glass. docs/chips/page-ram.md says what each bench can judge.
suite: SSD1306 production
chip: ssd1306
fixture: ssd1306-i2c
bins: {inconclusive: 9}

tests:
  - include: ../contact.yaml

  - name: sleep current
    fixture_has: multimeter
    optional: true
    bin: {hard: 6, soft: 62}
    steps:
      - measure: IDD.sleep
      - measure: {symbol: IDD.sleep, from: {DE: 0}, at: {PUMP: 1, DE: 1}, min: 2 uA}   # an empty socket sleeps very well
      - reset

  - name: status
    buses: &readable ['8080', '6800']
    bin: {hard: 2, soft: 20}
    steps:
      - status: &after_reset {expect: 0x40, mask: 0x40}
      - display_on
      - status: {expect: 0x00, mask: 0x40}
      - reset
      - status: *after_reset

  - {include: ../page_ram/tests/ram.yaml, buses: *readable}

  - name: timing
    buses: *readable
    optional: true
    bin: {hard: 4, soft: 40}
    steps: [screen_timing]

  - name: test card
    optional: true
    bin: {hard: 5, soft: 50}
    steps:
      - show:
          pattern: card
          hint: A picture that is 2 dots off, with noise at one edge, is an SH1106 driven as an SSD1306. Run sh1106/production

  - include: ../page_ram/tests/glass.yaml
  - include: ../page_ram/tests/oled-scan.yaml

  - name: address windows
    optional: true
    bin: {hard: 3, soft: 33}
    steps:   # each window is filled exactly, so a counter that wraps wrongly leaves a dot behind
      - display_on
      - write_ram: solid
      - set: {MODE: 0}
      - set: {CS: 0, CE: 42, PS: 0, PE: 7}
      - repeat: {times: 344, steps: [{data: 0}]}
      - set: {MODE: 1}
      - set: {CS: 43, CE: 127, PS: 0, PE: 2}
      - repeat: {times: 255, steps: [{data: 0}]}
      - set: {CS: 43, CE: 127, PS: 3, PE: 7}
      - repeat: {times: 425, steps: [{data: 0}]}
      - expect_panel: blank
      - reset
