// Two producers each have a server work on a value.
First.item -> val Server.a
Server.process(a) -> val First.reply
Second.other -> val Server.b
Server.process(b) -> val Second.reply
