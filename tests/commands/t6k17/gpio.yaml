# Nothing suits the shift engine, and the data bus is split over both ports.
chip: t6k17
vdd: 3.3 V
adapter: {type: ft2232h}
pins: {D0..D3: AD0..AD3, D4..D7: AC4..AC7, CE: AC0, RW: AD5, DI: AC1, RESET: AD6}
power: {switch: AD7, active: low}
instruments:
  camera: {kind: camera, photographs: true}
