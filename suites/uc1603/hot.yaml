# The tests of a UC1603 at 85 degC. The chamber takes minutes, so they are for samples.
suite: UC1603 hot
chip: uc1603
fixture: uc1603-8080

tests:
  - include: ../contact.yaml

  - name: hot
    bin: {hard: 6, soft: 63}
    steps:
      - sweep:
          x: {over: T, values: [85 degC]}
          steps:
            - measure: ISB
            - command: system_reset
            - wait: tRD
            - measure: {symbol: VLCD, tolerance: 3 %, at: {TC: 3}}
            - measure: {symbol: VLCD, tolerance: 20 %, from: {TC: 3}, at: {TC: 0}}
