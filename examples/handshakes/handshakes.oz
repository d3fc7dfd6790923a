// The time to the first byte of a page on a new connection: three round trips
// for TLS 1.3 over TCP, and two for QUIC, which joins the first two.

param firstTimer = 1s // before any round trip has been measured
param timer = 300ms
param tries = 6

input Client.url
reactive Server

// The client sends a flight until it is answered, doubling its timer each time.
proc exchange[C, S](C.flight, wait, left) {
  after C.flight {
    C.flight -> val S.heard
    S.answer(heard) -> val C.reply
    if left > 1 then {
      if timeout[wait](reply)@C then {
        skip
      } else {
        val C.reply = exchange[C, S](C.flight, 2 * wait, left - 1)
      }
    }
  }
  C.reply
}

val Client.connected = exchange[Client, Server](Client.url, firstTimer, tries)
val Client.secured = exchange[Client, Server](Client.connected, timer, tries)
val Client.overTcp = exchange[Client, Server](Client.secured, timer, tries)

val Client.established = exchange[Client, Server](Client.url, firstTimer, tries)
val Client.overQuic = exchange[Client, Server](Client.established, timer, tries)
