// A server fetches a key and a text, and forwards each to a client, which
// acknowledges it. In order, the text waits for the key's acknowledgement.

input Server.start

Server.start -> val Keys.keyWanted
Server.start -> val Content.txtWanted

Keys.lookUp(keyWanted) -> val Server.keyFetched
Server.keyFetched -> val Client.keyForwarded
Client.keyForwarded -> val Server.keyAck

Content.lookUp(txtWanted) -> val Server.txtFetched
Server.txtFetched -> val Client.txtForwarded
Client.txtForwarded -> val Server.txtAck
