# Faulty on purpose (H1): positions can be 5 m out, and the margins allow for 2 m, so two trains can collide.
#
#              e2      e3      e4
#   A ---- s1 ---- j1 ---- j2 ---- s2 ---- B
#      e1    \                    /   e8
#             `--- j3 ---- j4 ---'
#              e5      e6      e7
format: 1
name: Passing loop with short margins

system:
  position_error: 5     # the most by which a reported front position can be wrong
  front_margin: 2       # Ldh
  rear_margin: 2        # Ldr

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
    obstruction: {C: 5, N: 55, R: 55}     # as configured in the interlocking
  s2:
    trunk: e8
    normal: e7
    reverse: e4
    stock_rail: 2
    blade: 12
    fouling: 50
    obstruction: {C: 5, N: 55, R: 55}
