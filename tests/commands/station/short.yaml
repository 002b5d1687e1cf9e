# Quick, so that tests of the station spend their time in the station.
suite: short
fixture: uc1603-8080
tests:
  - name: bytes read back
    steps:
      - reset
      - command: [0xB0, 0x10, 0x00]
      - data: [0x11, 0x22]
      - command: [0xB0, 0x10, 0x00]
      - read: [any, 0x11, 0x22]
  - name: write pulse
    steps: [{timing: tPWW80}]
