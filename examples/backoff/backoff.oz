// A client tries a request until it is answered in time. Between tries it
// sleeps for a random time, up to a limit that doubles: "full jitter".

param tries = 4
param patience = 50ms
param base = 100ms

input Client.request
reactive Server

proc attempt[C, S](C.request, i) {
  C.request -> val S.job
  S.handle(job) -> val C.reply
  val C.ok = timeout[patience](reply)
  if i < tries then {
    if ok@C then {
      skip
    } else {
      after C.delay[uniform(0ms, base * pow(2, i - 1))]() {
        val C.ok = attempt[C, S](C.request, i + 1)
      }
    }
  }
  C.ok
}

val Client.ok = attempt[Client, Server](Client.request, 1)
