# Ozone's concurrent senders: four JVMs on one machine, and one request at a time.
# Add `--schedule in-order` for Choral.
tick: 10us
params:
  # Fitted; docs/ozone-benchmarks.md says how.
  hop: 0.16ms # the median time of a message over loopback, serialising included
  sigma: 0.7 # the spread of its logarithm
  overshoot: 0.29ms # what a service takes beyond its sleep
links:
  default: lognormal(median=hop, sigma=sigma)
effects:
  lookUp: mix(0.1, 0ms, 0.9, uniform(1, 9) * 1ms + overshoot) # a sleep of 0 returns at once
queries:
  key: keyAck
  txt: txtAck
  latency: pool(keyAck, txtAck)
