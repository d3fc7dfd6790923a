// A client asks one server. If the reply is slow, it asks a second as well,
// and takes whichever answers first.

param patience = 30ms

input Client.request
reactive Backup

Client.request -> val Primary.job
Primary.serve(job) -> val Client.reply1
val Client.prompt = timeout[patience](reply1)
if prompt@Client then {
  val Client.reply = reply1
} else {
  Client.request -> val Backup.job
  Backup.serve(job) -> val Client.reply2
  val Client.reply = first(reply1, reply2)
}
