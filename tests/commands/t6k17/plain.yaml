# The least that a user may wire: no shifter, no switch, no instruments.
chip: t6k17
vdd: 3.3 V
adapter: {type: ft232h}
pins: {CE: AD0, RW: AD1, DI: AD2, RESET: AD3, D0..D7: AC0..AC7}
