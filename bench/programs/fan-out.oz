// A front end needs an answer from each of n shards.
param n = 2000
for i in 1..n {
  Front.terms -> val Shard$i.wanted
  Shard$i.lookUp(wanted) -> val Front.part$i
}
val Front.results = all(part$(1..n))
