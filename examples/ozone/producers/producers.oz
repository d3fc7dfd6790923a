// Two workers each send the server a value, which it works on and sends back.
// In order, the server answers the first worker before it listens to the second.

param lag = 0ms // how much later the second worker's clock was started

input Worker1.job1
input Worker2.job2 at lag

Worker1.job1 -> val Server.x1
Server.compute(x1) -> val Worker1.reply1

Worker2.job2 -> val Server.x2
Server.compute(x2) -> val Worker2.reply2
