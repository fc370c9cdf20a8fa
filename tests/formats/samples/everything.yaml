# Every key of the format, on track that is no real place.
format: 1
name: "Everything: at once"
system: {position_error: 2.5, front_margin: assumed 3}
edges:
  e1: {from: A, to: x, length: 300, speed: 62.5}
  e2: {from: x, to: d, length: 300}
  e3: {from: C, to: x, length: 300}
  e4: {from: x, to: s, length: 300}
  balloon: {from: s, to: s, length: 900}
  eight: {from: d, to: d, length: 700}
  spur: {from: d, to: Z, length: 80}
  apart: {from: P, to: t, length: 50}
  left: {from: t, to: Q, length: 150}
  right: {from: t, to: R, length: 150}
switches:
  s:
    <<: &standard {stock_rail: 0, blade: 12}
    trunk: e4
    normal: balloon
    reverse: balloon
    fouling: {normal: assumed 50, reverse: assumed 50}
    obstruction: {N: 55}
  t: {<<: *standard, trunk: apart, normal: left, reverse: right, fouling: {reverse: 48}, counts_as: nothing}
diamonds:
  d: {a: [e2, eight], b: [eight, spur], fouling: {a: 30}, obstruction: {b: [assumed 40, 41]}}
slips:
  x: {a: [e1, e2], b: [e4, e3], curves: [[e1, e4], [e2, e3]], fouling: {a: 30, b: [33, 44]}}
buffer_stops: [Z]
gaps:
  road: a level crossing with no control data
  Q: {counts_as: switch, cause: its other legs are not in the source}
out_of_scope:
  road: closed to road traffic
assumptions:
  t: [the left leg is normal, it is worked from this box]
coordinates:
  A: [0, -12.5]
  x: [300, 0]
