# Each message is lost one time in twenty, whatever happened to the others.
links:
  default: {latency: 10ms, loss: 5%}
effects:
  handle: 5ms
