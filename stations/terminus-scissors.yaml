# A two-platform terminus. A scissors crossover lets either line reach either platform.
#
#          up          up_through       platform_1
#   U ---------- s1 --------------- s3 ------------] P1
#                  \ c1         c3 /
#                   >----- x1 ----<
#                  / c2         c4 \
#   D ---------- s2 --------------- s4 ------------] P2
#         down        down_through      platform_2
format: 1
name: Terminus with a scissors crossover

system:
  position_error: 5     # the most by which a reported front position can be wrong
  front_margin: 5       # Ldh
  rear_margin: 5        # Ldr

edges:
  up:           {from: U,  to: s1, length: 600}
  down:         {from: D,  to: s2, length: 600}
  up_through:   {from: s1, to: s3, length: 160}
  down_through: {from: s2, to: s4, length: 160}
  c1:           {from: s1, to: x1, length: 80.5}
  c2:           {from: s2, to: x1, length: 80.5}
  c3:           {from: x1, to: s3, length: 80.5}
  c4:           {from: x1, to: s4, length: 80.5}
  platform_1:   {from: s3, to: P1, length: 260}
  platform_2:   {from: s4, to: P2, length: 260}

switches:
  s1:
    trunk: up
    normal: up_through
    reverse: c1
    stock_rail: 2
    blade: 12
    fouling: 45
    obstruction: {C: 5, N: 50, R: 50}
  s2:
    trunk: down
    normal: down_through
    reverse: c2
    stock_rail: 2
    blade: 12
    fouling: 45
    obstruction: {C: 5, N: 50, R: 50}
  s3:
    trunk: platform_1
    normal: up_through
    reverse: c3
    stock_rail: 2
    blade: 12
    fouling: 45
    obstruction: {C: 5, N: 50, R: 50}
  s4:
    trunk: platform_2
    normal: down_through
    reverse: c4
    stock_rail: 2
    blade: 12
    fouling: 45
    obstruction: {C: 5, N: 50, R: 50}

diamonds:
  x1: {a: [c1, c4], b: [c2, c3], fouling: 20, obstruction: 25}

buffer_stops: [P1, P2]
