# A double-track station with a trailing crossover, and a junction whose branch crosses the down line on a diamond.
# Its control table is in route-junction.csv.
#
#            A |-o           o-| F     B |-o                       G |-o
#   WU -->--------+----- c1 -----+-- up --+----- p1 --------+----------+-------->-- EU
#                       /                          \
#   WD --<-----+----- c2 -----+--- down ---+--- p2 - x ------+------------------<-- ED
#                          E o-|                 \    \   C o-|
#                                                 \    `-----+------------------>-- BU
#                                                  `---------+------------------<-- BD
#                                                         D o-|
format: 1
name: Double junction with a control table

edges:
  u1: {from: WU, to: ju1, length: 600}
  u2: {from: ju1, to: c1, length: 80}
  u3: {from: c1, to: ju2, length: 40}
  up: {from: ju2, to: ju3, length: 250}
  u4: {from: ju3, to: p1, length: 70}
  u5: {from: p1, to: ju4, length: 120}
  u6: {from: ju4, to: EU, length: 900}
  d1: {from: WD, to: jd1, length: 500}
  d2: {from: jd1, to: c2, length: 40}
  d3: {from: c2, to: jd2, length: 110}
  down: {from: jd2, to: jd3, length: 250}
  d4: {from: jd3, to: p2, length: 70}
  d5: {from: p2, to: x, length: 90}
  d6: {from: x, to: jd4, length: 120}
  d7: {from: jd4, to: ED, length: 900}
  crossover: {from: c2, to: c1, length: 110}
  b1: {from: p1, to: x, length: 90}
  b2: {from: x, to: jb1, length: 80}
  b3: {from: jb1, to: BU, length: 500}
  b4: {from: p2, to: jb2, length: 140}
  b5: {from: jb2, to: BD, length: 300}

switches:
  c1: {trunk: u3, normal: u2, reverse: crossover, stock_rail: 2, blade: 12, fouling: 50}
  c2: {trunk: d2, normal: d3, reverse: crossover, stock_rail: 2, blade: 12, fouling: 50}
  p1: {trunk: u4, normal: u5, reverse: b1, stock_rail: 2, blade: 12, fouling: 50}
  p2: {trunk: d4, normal: d5, reverse: b4, stock_rail: 2, blade: 12, fouling: 50}

diamonds:
  x: {a: [d5, d6], b: [b1, b2], fouling: 36}

signals:
  A: {edge: u1, towards: ju1, stopping_time: 45, braking_distance: 550, overrun: 0}
  B: {edge: up, towards: ju3, stopping_time: 30, braking_distance: 240, overrun: 100}
  F: {edge: up, towards: ju2, stopping_time: 15, braking_distance: 80, overrun: 0}
  G: {edge: u6, towards: EU, at: 400, stopping_time: 45, braking_distance: 500, overrun: 50}
  C: {edge: d7, towards: jd4, stopping_time: 45, braking_distance: 550, overrun: 0}
  D: {edge: b5, towards: jb2, stopping_time: 35, braking_distance: 350, overrun: 0}     # further than the track is known
  E: {edge: down, towards: jd2, stopping_time: 30, braking_distance: 240, overrun: 50}
  # These three never clear. They keep trains from coming in on the wrong line.
  X1: {edge: u6, towards: ju4, at: 880, stopping_time: 0, braking_distance: 0, overrun: 0}
  X2: {edge: b3, towards: jb1, at: 480, stopping_time: 0, braking_distance: 0, overrun: 0}
  X3: {edge: d1, towards: jd1, at: 20, stopping_time: 0, braking_distance: 0, overrun: 0}

sections:
  UA: [u1]
  c1T: [u2, u3, {edge: crossover, from: 55}]
  UP: [up]
  p1T: [u4, u5, {edge: b1, to: 52}]
  UB: [{edge: u6, to: 400}]
  UC: [{edge: u6, from: 400}]
  DA: [d7]
  xT: [d6, b2, {edge: d5, from: 52}, {edge: b1, from: 52}]
  p2T: [d4, b4, {edge: d5, to: 52}]
  DP: [down]
  c2T: [d2, d3, {edge: crossover, to: 55}]
  DB: [d1]
  BA: [b5]
  BB: [b3]

routes: route-junction.csv
