// Two-phase commit: the coordinator commits if all n participants vote yes in
// time, logs its decision, and tells them.

param n = 10
param patience = 100ms

input C.transaction

for i in 1..n {
  C.transaction -> val P$i.work
  P$i.prepare(work) -> val C.vote$i
  val C.yes$i = yesBy[patience](vote$i)
}
val C.decision = decide(yes$(1..n))
for i in 1..n {
  C.decision -> val P$i.decision
  P$i.finish(decision) -> val C.ack$i
}
val C.done = all(ack$(1..n))
