links:
  default: lognormal(20ms, 0.5)
effects:
  lookUp: mix(0.99, 10ms, 0.01, 1s)
