# For stations/single-line.yaml. A train each way every ten minutes from 06:00 to 10:00, passing at all three stations.
format: 1
name: Morning timetable
end: 10:30
throw_time: 6

stock:
  railcar: {length: 60, speed: 85, acceleration: 0.6, braking: 0.8}

trains:
  E:                    # E1 to E24
    stock: railcar
    enter: W
    at: 06:00
    stops:
      - {edge: ash_1,   position: 240, arrive: 06:03:30, depart: 06:04:30, dwell: 30}
      - {edge: birch_1, position: 240, arrive: 06:08:45, depart: 06:09:30, dwell: 30}
      - {edge: cedar_1, position: 240, arrive: 06:13:30, depart: 06:14:30, dwell: 30}
    leave: E
    repeat: {every: 600, times: 24}
  W:
    stock: railcar
    enter: E
    at: 06:00
    stops:
      - {edge: cedar_2, position: 80, arrive: 06:03:45, depart: 06:04:30, dwell: 30}
      - {edge: birch_2, position: 80, arrive: 06:08:30, depart: 06:09:30, dwell: 30}
      - {edge: ash_2,   position: 80, arrive: 06:13:45, depart: 06:14:30, dwell: 30}
    leave: W
    repeat: {every: 600, times: 24}
