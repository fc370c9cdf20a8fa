# A single line with three passing stations. stations/scenarios/single-line-morning.yaml is a timetable for it.
#
#                   ash_1                    birch_1                    cedar_1
#   W ------ a1 ---------- a2 -------- b1 ---------- b2 -------- c1 ---------- c2 ------ E
#      west    `----------'   ash_birch  `----------'  birch_cedar `----------'    east
#                   ash_2                    birch_2                    cedar_2
format: 1
name: Single line with three passing stations

system:
  position_error: 5     # the most by which a reported front position can be wrong
  front_margin: 5       # Ldh
  rear_margin: 5        # Ldr

edges:                  # lengths in metres, speeds in km/h
  west:        {from: W,  to: a1, length: 3000, speed: 85}
  ash_1:       {from: a1, to: a2, length: 320,  speed: 60}
  ash_2:       {from: a1, to: a2, length: 320,  speed: 35}
  ash_birch:   {from: a2, to: b1, length: 4200, speed: 85}
  birch_1:     {from: b1, to: b2, length: 320,  speed: 60}
  birch_2:     {from: b1, to: b2, length: 320,  speed: 35}
  birch_cedar: {from: b2, to: c1, length: 3800, speed: 85}
  cedar_1:     {from: c1, to: c2, length: 320,  speed: 60}
  cedar_2:     {from: c1, to: c2, length: 320,  speed: 35}
  east:        {from: c2, to: E,  length: 3400, speed: 85}

switches:
  a1:
    trunk: west
    normal: ash_1
    reverse: ash_2
    <<: &standard
      stock_rail: 2
      blade: 12
      fouling: 50
      obstruction: {C: 5, N: 55, R: 55}
  a2: {trunk: ash_birch,   normal: ash_1,   reverse: ash_2,   <<: *standard}
  b1: {trunk: ash_birch,   normal: birch_1, reverse: birch_2, <<: *standard}
  b2: {trunk: birch_cedar, normal: birch_1, reverse: birch_2, <<: *standard}
  c1: {trunk: birch_cedar, normal: cedar_1, reverse: cedar_2, <<: *standard}
  c2: {trunk: east,        normal: cedar_1, reverse: cedar_2, <<: *standard}
