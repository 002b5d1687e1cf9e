# Every row of the datasheet that the fixture can measure, each as a test named by its symbol.
suite: ST8024 datasheet
chip: st8024
fixture: st8024-full

tests:
  - include: ../contact.yaml
  - include: timing.yaml
  - {rows: dc, bin: {hard: 6, soft: 60}}
  - include: ../nt7704/resistance.yaml   # the rows above see each output at one level only

  - name: V0
    optional: true
    steps:
      - mode: {bus: segment8, LR: high}
      - measure: {symbol: V0, steps: [{include: ../nt7704/steps/levels.yaml}]}
