params:
  d1: 100ms   # the three deadlines, each counted from the start
  d2: 200ms
  d3: 300ms
links:
  default: {latency: 20ms, loss: 10%}
effects:
  ack: 4ms
