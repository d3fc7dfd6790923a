links:
  # A write goes through the replica's disk, so it varies more than the rest.
  default: if key == Write then 1ms + exponential(10ms) else uniform(1ms, 4ms)
