param patience = 500ms
reactive Db
App.key -> val Db.ask
Db.lookUp(ask) -> val App.answer
val App.prompt = timeout[patience](answer)
if (!prompt)@App then {
  App.key -> val Db.askAgain
  Db.lookUp(askAgain) -> val App.second
  val App.answer = first(answer, second)
}
