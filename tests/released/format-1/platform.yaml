# One platform on plain line, for measuring headway with stations/scenarios/headway-*.yaml.
#
#   A ---------------- p1 ========== p2 ---------------- B
#         approach         platform         departure
format: 1
name: Platform on plain line

system:
  position_error: 5     # the most by which a reported front position can be wrong
  front_margin: 5       # Ldh
  rear_margin: 5        # Ldr

edges:                  # each is a whole number of 60 m blocks
  approach:  {from: A,  to: p1, length: 1800, speed: 90}
  platform:  {from: p1, to: p2, length: 240,  speed: 90}
  departure: {from: p2, to: B,  length: 1200, speed: 90}
