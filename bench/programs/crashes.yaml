# For the bookseller's Bayes net: few different times, and a crash that every link shares.
inputs:
  down(p): bernoulli(2%)
links:
  default:
    latency: uniform(10ms, 13ms)
    loss: if down(from) || down(to) then 1 else 5%
effects:
  getPrice: {time: 3ms, value: "mix(0.7, 30, 0.3, 80)"}
  check: {args: [price], value: price < 50}
  getDate: {time: 4ms, value: "mix(0.6, Tomorrow, 0.4, NextWeek)"}
