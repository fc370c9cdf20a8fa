# Faulty on purpose (H3): on line b of x1 the obstruction points are 10 m inside the fouling points.
#
#        up_west       up_east
#   W1 ---------- s1 ------------------ E1
#                   \ link
#   W2 ------------- x1 --------------- E2
#        down_west     \    down_east
#                       `-------------- B
#                            branch
format: 1
name: Junction with a short point at the slip

system:
  position_error: 5     # the most by which a reported front position can be wrong
  front_margin: 5       # Ldh
  rear_margin: 5        # Ldr

edges:
  up_west:   {from: W1, to: s1, length: 500, speed: 100}
  up_east:   {from: s1, to: E1, length: 600, speed: 100}
  link:      {from: s1, to: x1, length: 100, speed: 40}
  down_west: {from: W2, to: x1, length: 600, speed: 100}
  down_east: {from: x1, to: E2, length: 500, speed: 100}
  branch:    {from: x1, to: B,  length: 500, speed: 60}

switches:
  s1:
    trunk: up_west
    normal: up_east
    reverse: link
    stock_rail: 2
    blade: 12
    fouling: 50
    obstruction: {C: 5, N: 55, R: 55}

slips:
  x1:
    a: [down_west, down_east]       # the two straight lines
    b: [link, branch]
    curves: [[down_west, branch], [link, down_east]]
    blade: 12
    fouling: 36
    obstruction: {a: 40, b: 26}
