# The production test of a bare ST8024 in every mode. It follows a tester's order.
# docs/chips/nt7704.md lists what escapes.
suite: ST8024 production
chip: st8024
fixture: st8024
bins: {inconclusive: 9}

tests:
  - include: ../contact.yaml

  - name: leakage
    fixture_has: smu
    optional: true
    bin: {hard: 7, soft: 70}
    steps: [{measure: ILIH}, {measure: ILIL}, {measure: IPD}]

  - name: standby current
    optional: true
    bin: {hard: 5, soft: 50}
    steps:
      - measure: ISTB

  - include: ../nt7704/currents.yaml
  - include: ../nt7704/logic.yaml
  - include: ../nt7704/outputs.yaml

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

  - include: ../nt7704/resistance.yaml

  - name: timing
    optional: true
    bin: {hard: 4, soft: 40}
    steps: [screen_timing]

  - name: output delays
    fixture_has: oscilloscope
    optional: true
    bin: {hard: 4, soft: 41}
    steps: [{timing: tPD1}, {timing: tPD2}, {timing: tPD3}]   # one limit holds for all three, whichever edge each runs from
