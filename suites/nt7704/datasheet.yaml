# Every row of the datasheet that the fixture can measure, each as a test named by its symbol.
suite: NT7704 datasheet
chip: nt7704
fixture: nt7704-full

tests:
  - include: ../contact.yaml
  - include: timing.yaml
  - {rows: dc, bin: {hard: 6, soft: 60}}
  - include: resistance.yaml   # the rows above see each output at one level only

  - name: V0
    optional: true
    steps:
      - mode: {bus: segment8, LR: high}
      - measure: {symbol: V0, steps: [{include: steps/levels.yaml}]}
