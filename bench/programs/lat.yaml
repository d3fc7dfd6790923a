links:
  default:
    latency: lognormal(20ms, 0.5)
    loss: 1%
effects:
  ack: 4ms
  vote: {value: true}
