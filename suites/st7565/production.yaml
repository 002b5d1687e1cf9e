# The production test of an ST7565, on any of its buses and with any glass. docs/chips/page-ram.md says what each bench can judge.
suite: ST7565 production
chip: st7565
fixture: st7565-s8
bins: {inconclusive: 9}

tests:
  - include: ../contact.yaml

  - name: sleep current
    fixture_has: multimeter
    optional: true
    bin: {hard: 6, soft: 62}
    steps:
      - measure: {symbol: IDD.sleep, at: {VDD: 3.3 V}}
      - measure: {symbol: IDD.sleep, from: {DE: 0}, at: {VDD: 3.3 V, DE: 1}, min: 2 uA}   # an empty socket sleeps very well
      - reset

  - name: status
    buses: &readable ['8080', '6800']
    bin: {hard: 2, soft: 20}
    steps:
      - status: &after_reset {expect: 0x20, mask: 0xB0}   # the polarity of ADC is doubtful
      - display_on
      - status: {expect: 0x00, mask: 0xB0}
      - reset
      - status: *after_reset

  - {include: ../page_ram/tests/ram.yaml, buses: *readable}
  - {include: ../page_ram/tests/read-modify-write.yaml, buses: *readable}

  - name: timing
    buses: *readable
    optional: true
    bin: {hard: 4, soft: 40}
    steps: [{screen_timing: {except: tEWLR}}]   # its table and its figure disagree on which phase that is

  - include: ../page_ram/tests/lcd.yaml
