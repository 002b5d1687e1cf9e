# For a chip with a multiplex ratio, a display offset and two orders of its COM pins.
- name: rows
  optional: true
  bin: {hard: 5, soft: 54}
  steps:
    - display_on
    - write_ram: {pattern: random, seed: 11}
    - set: {OFFSET: 21}
    - expect_panel
    - set: {OFFSET: 42}
    - expect_panel
    - set: {OFFSET: 0, MUX: 21, ALT: 1}
    - expect_panel
    - set: {MUX: 42, ALT: 0}
    - expect_panel
    - reset
