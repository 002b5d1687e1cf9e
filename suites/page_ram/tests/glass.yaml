# For any page-RAM chip and any glass. A person can judge the first test; the others need a camera.
- name: every dot on and off
  optional: true
  bin: {hard: 5, soft: 51}
  steps: [{show: solid}, {show: blank}]

- name: every dot unlike its neighbours
  optional: true
  bin: {hard: 5, soft: 52}
  steps:
    - display_on
    - write_ram: checkerboard
    - expect_panel
    - write_ram: {pattern: checkerboard, invert: true}
    - expect_panel
    - write_ram: {pattern: horizontal_stripes, size: 2}   # for a glass on every other COM line
    - expect_panel
    - write_ram: &noise {pattern: random, seed: 7}
    - expect_panel

- name: display controls
  optional: true
  bin: {hard: 5, soft: 53}
  steps:
    - display_on
    - write_ram: *noise
    - set: {PXV: 1}
    - expect_panel
    - set: {PXV: 0, APO: 1}
    - expect_panel
    - set: {APO: 0, MY: 1}
    - expect_panel
    - set: {MY: 0, SL: 21}
    - expect_panel
    - set: {SL: 42}
    - expect_panel
    - set: {SL: 0, MX: 1}
    - write_ram: *noise   # written again, it shows the same whether MX acts at once or on later writes
    - expect_panel
    - set: {MX: 0}
    - set: {DE: 0}
    - expect_panel: blank

- name: writes for another chip
  optional: true
  bin: {hard: 2, soft: 23}
  steps:
    - display_on
    - write_ram: blank
    - set: {PA: 1, CA: 60}
    - data_unselected: [0xFF]
    - expect_panel: blank

- name: reset turns the display off
  optional: true
  bin: {hard: 2, soft: 24}
  steps:
    - display_on
    - write_ram: solid
    - reset
    - expect_panel: blank
