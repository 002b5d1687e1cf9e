# Every row of the datasheet that the fixture can measure, each as a test named by its symbol.
suite: UC1603 datasheet
chip: uc1603
fixture: uc1603-8080-full

tests:
  - include: ../contact.yaml
  - include: timing.yaml
  - {rows: dc, bin: {hard: 6, soft: 60}}
  - {name: FFR at 100 Hz, optional: true, steps: [{measure: {symbol: FFR, at: {RATE: 1}}}]}

  # These have only a typical figure, so the tolerance is this suite's.
  - name: IDD1
    optional: true
    steps: [{write_ram: blank}, {measure: {symbol: IDD1, tolerance: 50 %}}]
  - name: IDD2
    optional: true
    steps: [{write_ram: {pattern: checkerboard, size: 2}}, {measure: {symbol: IDD2, tolerance: 50 %}}]
