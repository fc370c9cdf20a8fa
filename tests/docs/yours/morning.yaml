format: 1
stock:
  railcar: {length: 60, speed: 85, acceleration: 0.6, braking: 0.8}
trains:
  E: {stock: railcar, enter: A, at: "06:00", leave: B}
