// A shop reserves the goods, takes the payment and books a courier. If a step
// is refused, it undoes the earlier ones, last first.

input Shop.order
reactive Stock, Bank, Courier

Shop.order -> val Stock.order
Stock.reserve(order) -> val Shop.reserved
if reserved@Shop then {
  Shop.order -> val Bank.order
  val Bank.charged = charge(order)
  Bank.charged -> val Shop.paid
  if paid@Shop then {
    Shop.order -> val Courier.order
    Courier.book(order) -> val Shop.booked
    if booked@Shop then {
      val Shop.outcome = Shipped
    } else {
      Shop.order -> val Bank.cancelled
      val Bank.refunded = refund(cancelled)
      Bank.refunded -> val Shop.repaid
      after Shop.repaid {
        val Shop.outcome = giveBack[Shop, Stock](Shop.order, Refunded)
      }
    }
  } else {
    val Shop.outcome = giveBack[Shop, Stock](Shop.order, Declined)
  }
} else {
  val Shop.outcome = SoldOut
}

proc giveBack[A, B](A.order, reason) {
  A.order -> val B.unwanted
  B.release(unwanted) -> val A.released
  after A.released {
    val A.outcome = reason
  }
  A.outcome
}
