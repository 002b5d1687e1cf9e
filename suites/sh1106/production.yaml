# The production test of an SH1106, on any of its buses and with any glass. docs/chips/page-ram.md says what each bench can judge.
suite: SH1106 production
chip: sh1106
fixture: sh1106-i2c
bins: {inconclusive: 9}

tests:
  - include: ../contact.yaml

  - name: sleep current
    fixture_has: multimeter
    optional: true
    bin: {hard: 6, soft: 62}
    steps:
      - measure: {symbol: ISP, at: {VDD: 3.3 V, VDD2: 3.3 V}}
      - measure: {symbol: ISP, from: {DE: 0}, at: {VDD: 3.3 V, VDD2: 3.3 V, DE: 1}, min: 2 uA}   # an empty socket sleeps very well
      - reset

  - name: status
    buses: &readable ['8080', '6800', i2c]
    bin: {hard: 2, soft: 20}
    steps:
      - status: &after_reset {expect: 0x40, mask: 0x40}
      - display_on
      - status: {expect: 0x00, mask: 0x40}
      - reset
      - status: *after_reset

  - {include: ../page_ram/tests/ram.yaml, buses: *readable}
  - {include: ../page_ram/tests/read-modify-write.yaml, buses: *readable}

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
          hint: A picture that is 2 dots off is an SSD1306 driven as an SH1106, or a glass on other SEG lines

  - include: ../page_ram/tests/glass.yaml
  - include: ../page_ram/tests/oled-scan.yaml
