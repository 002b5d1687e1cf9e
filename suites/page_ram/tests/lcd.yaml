# For the UC1701, the ST7565 and the ST7567, which share their commands.
- name: test card
  optional: true
  bin: {hard: 5, soft: 50}
  steps:
    - show:
        pattern: card
        hint: "If the glass is faint or dark all over, give it its own contrast in the fixture, as in glass: {needs: {RR: 4, PM: 32}}"

- include: glass.yaml

- name: reset command
  optional: true
  bin: {hard: 2, soft: 22}
  steps:   # it clears the start line and the COM direction, and keeps the RAM
    - write_ram: {pattern: random, seed: 11}
    - set: {SL: 5, MY: 1}
    - command: system_reset
    - wait: 10 ms
    - display_on
    - set: {PUMP: 7, DE: 1}   # the UC1701's datasheet says both that they are kept and that they are cleared
    - expect_panel
    - reset
