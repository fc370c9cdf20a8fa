# W --far-- j1 --near-- j2 --plat-- Z.  OUT->ADV runs over `near`, which trains from W need to reach HOME.
format: 1
name: headon
edges:
  far: {from: W, to: j1, length: 1000}
  near: {from: j1, to: j2, length: 600}
  plat: {from: j2, to: Z, length: 400}
buffer_stops: [Z]
signals:
  HOME: {edge: near, towards: j2, stopping_time: 30, braking_distance: 300, overrun: 0}
  OUT: {edge: plat, towards: j2, stopping_time: 30, braking_distance: 300, overrun: 0}
  ADV: {edge: near, towards: j1, stopping_time: 30, braking_distance: 300, overrun: 0}
sections: {FT: [far], NT: [near], PT: [plat]}
routes:
  in: {entry: HOME, exit: Z, sections: [PT], release_time: 30}
  out: {entry: OUT, exit: ADV, sections: [NT], release_time: 30}
  away: {entry: ADV, exit: W, sections: [FT], release_time: 30}
