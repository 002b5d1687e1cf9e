fixture: nt7704
tests:
  - name: own steps
    steps:
      - mode: {bus: segment4, LR: low}
      - expect_carry
      - words: stripes
      - latch
      - mode: common
      - display: on
      - fr: high
      - line: solid
      - expect_outputs: solid
      - expect_shift: solid
