# The production test of a bare NT7704 in every mode. It follows a tester's order.
# docs/chips/nt7704.md lists what escapes.
suite: NT7704 production
chip: nt7704
fixture: nt7704
bins: {inconclusive: 9}

tests:
  - include: ../contact.yaml

  - name: leakage
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 70}
    steps: [{measure: IIH}, {measure: IIL}, {measure: IPD}]

  - name: standby current
    optional: true
    bin: {hard: 5, soft: 50}
    steps:
      - measure: {symbol: ISB, at: {V0: 29.5 V}}   # the datasheet's 30 V is also the absolute maximum

  - include: currents.yaml
  - include: logic.yaml
  - include: outputs.yaml

  - name: output levels
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 71}
    steps: [{measure: VOH}, {measure: VOL}]

  - name: input levels
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 72}
    steps: [{measure: VIH}, {measure: VIL}]

  - include: resistance.yaml

  - name: timing
    optional: true
    bin: {hard: 4, soft: 40}
    steps: [screen_timing]

  - name: output delays
    fixture_has: oscilloscope
    optional: true
    bin: {hard: 4, soft: 41}
    steps: [{timing: tPD1}, {timing: tPD2}, {timing: tPD3}]   # one limit holds for all three, whichever edge each runs from
