# Faulty on purpose (H2): point C of s1 is on the stock rails, so the switch can move under a train.
#
#              e2      e3      e4
#   A ---- s1 ---- j1 ---- j2 ---- s2 ---- B
#      e1    \                    /   e8
#             `--- j3 ---- j4 ---'
#              e5      e6      e7
format: 1
name: Passing loop with a short C point

system:
  position_error: 5     # the most by which a reported front position can be wrong
  front_margin: 5       # Ldh
  rear_margin: 5        # Ldr

edges:                  # lengths in metres; trains run both ways
  e1: {from: A,  to: s1, length: 400}
  e2: {from: s1, to: j1, length: 100}
  e3: {from: j1, to: j2, length: 300}
  e4: {from: j2, to: s2, length: 100}
  e5: {from: s1, to: j3, length: 100}
  e6: {from: j3, to: j4, length: 300}
  e7: {from: j4, to: s2, length: 100}
  e8: {from: s2, to: B,  length: 400}

switches:
  s1:
    trunk: e1
    normal: e2
    reverse: e5
    stock_rail: 2       # as built: back along the trunk to the start of the stock rails
    blade: 12           # as built: along each leg to the heel of the blades
    fouling: 50         # as built: along each leg to the fouling point
    obstruction: {C: 1, N: 55, R: 55}     # as configured in the interlocking
  s2:
    trunk: e8
    normal: e7
    reverse: e4
    stock_rail: 2
    blade: 12
    fouling: 50
    obstruction: {C: 5, N: 55, R: 55}
