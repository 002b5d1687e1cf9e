chip: uc1603
bus: s8
vdd: 3.3 V
adapter: ft232h
pins: {SCK: AD0, SDA: [AD1, AD2], CS0: AD3, CS1: high, CD: AD4, RST: AD5}
handler: {start: AC0, busy: AC1, pass: AC2, fail: AC3}
