package frontend_test

import (
	"fmt"

	"github.com/ozc/ozc/frontend"
)

func ExampleParse() {
	_, err := frontend.Parse("order.oz", []byte("val Buyer.title = pick()\nBuyer.title -> val\n"))
	fmt.Println(err)
	// Output:
	// order.oz:2:19: expected a name after `val`, but the file ends here
	//     Buyer.title -> val
	//                       ^
	// hint: a communication is `p.x -> val q.y`, and a selection is `p -> q[LABEL]`
}
