interlocking-table:
  - id: 0
    source: signal1
    destination: signal3
    path: [{id: seg3}, {id: seg4}, {id: seg5}]
    signals: [{id: signal1}, {id: signal3}]
    points: [{id: point1, position: reverse}]
    conflicts: [{id: 1}, {id: 2}]
  - id: 1
    source: signal2
    destination: signal4
    path: [{id: seg3}, {id: seg6}]
    signals: [{id: signal2}, {id: signal4}]
    points: [{id: point1, position: reverse}]
    conflicts: [{id: 0}, {id: 2}]
  - id: 2
    source: signal1
    destination: signal4
    path: [{id: seg3}, {id: seg6}]
    signals: [{id: signal1}, {id: signal4}]
    points: [{id: point1, position: normal}]
    conflicts: [{id: 0}, {id: 1}]
