# 160 requests a second: two workers keep up, but a server that runs in order does not.
tick: 10us
load: {every: 6.25ms, requests: 600, warmup: 100}
workers: {Server: 2}
links:
  default: lognormal(0.4ms, 0.5)
effects:
  process: 5.27ms
queries:
  latency: pool(First.reply, Second.reply)
