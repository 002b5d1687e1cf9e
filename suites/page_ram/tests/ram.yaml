# For any page-RAM chip, on a bus that can read the RAM.
# Each cell rises and falls against its neighbours. These are three tests, so that a bad part can be stopped sooner.
- name: every cell
  bin: &cells {hard: 3, soft: 30}
  steps: [{write_ram: checkerboard}, {expect_ram: checkerboard}]

- name: every cell inverted
  bin: *cells
  steps: [{write_ram: &inverse {pattern: checkerboard, invert: true}}, {expect_ram: *inverse}]

- name: every cell inverted again
  bin: *cells
  steps: [{write_ram: checkerboard}, {expect_ram: checkerboard}]

- name: address decoding
  bin: {hard: 3, soft: 31}
  steps:
    - write_ram: &noise {pattern: random, seed: 7}
    - expect_ram: *noise

- name: march
  bin: {hard: 3, soft: 32}
  steps: [march]

- name: chip select
  optional: true
  bin: {hard: 2, soft: 21}
  steps:
    - set: &origin {PA: 0, CA: 0}
    - data: [0x5A]
    - set: *origin
    - data_unselected: [0xA5]
    - set: *origin
    - read: [any, 0x5A]
