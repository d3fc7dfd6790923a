// Alice wants a book and offers part of its price. Bob orders it if he can
// afford the rest.

input Alice.title, Alice.offer, Bob.budget, Bob.address

Alice.title -> val Seller.title
val Seller.price = quote(title)
Seller.price -> val Alice.price
Seller.price -> val Bob.price
Alice.min(offer, price) -> val Bob.share
if (price - share <= budget)@Bob then {
  Bob -> Seller[Buy]
  Bob.address -> val Seller.address
  Seller.ship(address) -> val Bob.outcome
} else {
  Bob -> Seller[Quit]
  val Bob.outcome = NoDeal
}
