links:
  App -> Db: {latency: measured("ping.txt"), loss: 2%}   # the whole round trip
  Db -> App: 0ms                                         # the least there is: one tick
effects:
  lookUp: percentiles(p50=4ms, p90=9ms, p99=40ms, max=200ms)
