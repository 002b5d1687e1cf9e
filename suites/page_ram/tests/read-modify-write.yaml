# For a chip with the commands read_modify_write and end, on a bus that can read the RAM.
- name: read-modify-write
  bin: {hard: 3, soft: 33}
  steps:
    - set: &place {PA: 3, CA: 0x45}
    - data: [0x11, 0x22, 0x33]
    - set: *place
    - command: read_modify_write
    - read: [any, 0x11]   # reads leave the column alone
    - data: [0x91]
    - read: [any, 0x22]
    - data: [0xA2]
    - command: end        # back to the first column
    - read: [any, 0x91, 0xA2, 0x33]
