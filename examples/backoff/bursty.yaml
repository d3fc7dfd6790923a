# The network is out for one slot of 50 ms in twenty, so a message is lost as
# often as in lat.yaml. But an outage goes on for 263 ms on average.
inputs:
  out(slot): bernoulli(if slot == 0 then 5% else if out(slot - 1) then 81% else 1%)
links:
  default:
    latency: 10ms
    loss: if out(floor(now / 50ms)) then 1 else 0
effects:
  handle: 5ms
