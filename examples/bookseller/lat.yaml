links:
  default:
    latency: 15ms + exponential(5ms)
    loss: 0.5%
effects:
  getPrice:
    time: 3ms
    value: mix(0.7, 30, 0.3, 80)   # seven books in ten cost 30
  check:
    args: [price]
    value: price < 50
  getDate:
    time: 4ms
    value: mix(0.6, Tomorrow, 0.4, NextWeek)
