# For stations/terminus-scissors.yaml. Trains turn back at both platforms, over a poor radio and with failing switches.
format: 1
name: A bad day at the terminus

stock:
  unit: {length: 120, speed: 60, acceleration: 0.8, braking: 0.9}

trains:
  A:
    stock: unit
    enter: U
    at: 07:00
    stops: [{edge: platform_1, position: 240, arrive: 07:01:30, depart: 07:04, dwell: 90, turn_back: true}]
    leave: D
    repeat: {every: 480, times: 3}
  B:
    stock: unit
    enter: U
    at: 07:04
    stops: [{edge: platform_2, position: 240, arrive: 07:06, depart: 07:08, dwell: 90, turn_back: true}]
    leave: D
    repeat: {every: 480, times: 3}

noise: {lost: 0.1, late: 0.1, duplicated: 0.05, longest_delay: 10, odometry: true}

incidents:
  - {at: 07:03, stall: s1, for: 180}
  - {at: 07:11, lose_detection: s3, for: 120}
  - {at: 07:19, red_signal: up, position: 300, for: 120}
