# Each output has a switch of its own for each of its four levels.
- name: output resistance
  fixture_has: smu
  optional: true
  bin: {hard: 7, soft: 73}
  steps:
    - mode: {bus: segment8, LR: high}
    - display: on
    - measure:
        symbol: RON2
        states:
          - [{fr: low}, {line: blank}]
          - [{line: solid}]
          - [{fr: high}]
          - [{line: blank}]
    - display: off
