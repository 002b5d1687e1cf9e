# The production test of an ST7567, on any of its buses and with any glass. docs/chips/page-ram.md says what each bench can judge.
suite: ST7567 production
chip: st7567
fixture: st7567-s8
bins: {inconclusive: 9}

tests:
  - include: ../contact.yaml

  - name: sleep current
    fixture_has: multimeter
    optional: true
    bin: {hard: 6, soft: 62}
    steps:
      - measure: ISS.down
      - measure: {symbol: ISS.down, from: {DE: 0}, at: {DE: 1}, min: 2 uA}   # an empty socket sleeps very well
      - reset

  - name: status
    buses: &readable ['8080', '6800']
    bin: {hard: 2, soft: 20}
    steps:
      - status: &after_reset {expect: 0x20, mask: 0xF0}
      - display_on
      - set: {MX: 1}
      - status: {expect: 0x40, mask: 0xF0}
      - reset
      - status: *after_reset

  - {include: ../page_ram/tests/ram.yaml, buses: *readable}
  - {include: ../page_ram/tests/read-modify-write.yaml, buses: *readable}

  - name: timing
    buses: *readable
    optional: true
    bin: {hard: 4, soft: 40}
    steps: [screen_timing]

  - include: ../page_ram/tests/lcd.yaml
