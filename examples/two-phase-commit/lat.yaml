# The lossy channel: a message takes 20 ms, or is dropped.
params:
  dv: 100ms   # the deadline for votes
  da: 200ms   # the deadline for acknowledgements
links:
  default: {latency: 20ms, loss: 10%}
effects:
  vote: {value: true}
