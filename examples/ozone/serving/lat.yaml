# Ozone's model serving: six JVMs on one machine. Add `--schedule in-order` for Choral.
tick: 50us
params:
  rate: 100
  # Fitted; docs/ozone-benchmarks.md says how.
  hop: 0.4ms # the median time of a message over loopback, serialising included
  sigma: 0.5 # the spread of its logarithm
  unpack: 7ms # what a model takes for a batch beyond its sleep of 65 ms: it reads in ten images
load:
  every: 20 * (1000 / rate) # a request is twenty images
  requests: 105
  warmup: 10 # 100 images that were not recorded, and 100 that the authors' plots skip
workers: {"Model*": 1}
links:
  default: lognormal(median=hop, sigma=sigma)
effects:
  classify: 65ms + unpack
queries:
  latency: pool(for i in 1..20 { elapsed(image$i, answer$((i + 9) / 10)) })
