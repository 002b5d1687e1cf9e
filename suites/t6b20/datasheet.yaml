# Every row of the datasheet that the fixture can measure, each as a test named by its symbol.
suite: T6B20 datasheet
chip: t6b20
fixture: t6b20-full

tests:
  - include: ../contact.yaml
  - include: timing.yaml
  - {rows: dc, bin: {hard: 6, soft: 60}}

  - {name: fFRAME, optional: true, steps: [frame_rate]}
  # It has only a typical figure, so the tolerance is this suite's.
  - {name: VH, optional: true, steps: [{measure: {symbol: VH, tolerance: 70 %}}]}
