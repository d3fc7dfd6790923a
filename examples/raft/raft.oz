// A Raft leader appends a command to its log while it sends it to the
// followers, and answers once a majority has it on disk.

param followers = 4
param majority = (followers + 1) / 2 + 1

input Client.command

Client.command -> val Leader.entry
val Leader.stored = persist(entry)
for i in 1..followers {
  Leader.entry -> val F$i.entry
  F$i.persist(entry) -> val Leader.ack$i
}
val Leader.committed = quorum[majority](stored, ack$(1..followers))
Leader.apply(committed) -> val Client.reply
