# The TCP-like channel: a dropped message is sent again after 40 ms, then 80 ms, and so on.
params:
  dv: 100ms   # the deadline for votes
  da: 200ms   # the deadline for acknowledgements
links:
  default: tcp(20ms, 10%, 40ms)
effects:
  vote: {value: true}
