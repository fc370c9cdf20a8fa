# Signal B stands 20 m from s, 30 m inside the fouling point. Trains from Q run up to it with no signal before.
format: 1
name: foul signal
edges:
  p: {from: P, to: j1, length: 1000}
  n: {from: j1, to: s, length: 60}
  q: {from: Q, to: j2, length: 1000}
  r1: {from: j2, to: j3, length: 40}
  r: {from: j3, to: s, length: 20}
  t: {from: s, to: Z, length: 400}
buffer_stops: [Z]
switches:
  s: {trunk: t, normal: n, reverse: r, stock_rail: 2, blade: 12, fouling: 50}
signals:
  A: {edge: p, towards: j1, stopping_time: 30, braking_distance: 300, overrun: 0}
  B: {edge: r1, towards: j3, stopping_time: 30, braking_distance: 300, overrun: 0}
sections: {PT: [p], QT: [q], RT: [r1], ST: [n, r, t]}
routes:
  A-Z: {entry: A, exit: Z, points: {s: normal}, sections: [ST], flank: {RT: clear}, conflicts: [B-Z], release_time: 30}
  B-Z: {entry: B, exit: Z, points: {s: reverse}, sections: [ST], conflicts: [A-Z], release_time: 30}
