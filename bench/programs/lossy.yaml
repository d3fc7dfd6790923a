# The paper's retry, on links whose latency varies.
params: {d1: 100ms, d2: 200ms, d3: 300ms}
links:
  default:
    latency: lognormal(20ms, 0.5)
    loss: 10%
effects:
  ack: 4ms
