links:
  default: 2ms
  p1 -> q: uniform(1ms, 20ms)   # the first producer is far away
effects:
  produce: 1ms
  compute: 5ms
