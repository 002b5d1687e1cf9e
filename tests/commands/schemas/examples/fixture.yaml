# The forms that no shipped fixture uses.
chip: uc1603
bus: s8
vdd: 3.3 V
adapter: ft232h
level_shifter: {delay: 8 ns, skew: 2 ns}
pins: {SCK: AD0, SDA: [AD1, AD2], CS0: AD3, CS1: high, CD: AD4, RST: AD5}
