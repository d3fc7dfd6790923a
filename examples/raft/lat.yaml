# The latencies in regions.csv are round figures, not measurements.
places: {Client: virginia, Leader: virginia, F1: ohio, F2: oregon, F3: ireland, F4: tokyo}
inputs:
  down(p): p != Client && p != Leader && bernoulli(1%)   # a follower has crashed
links:
  default:
    latency: matrix("regions.csv") + exponential(2ms)
    loss: if down(from) || down(to) then 1 else 0
effects:
  persist: uniform(2ms, 6ms)
  apply: 1ms
