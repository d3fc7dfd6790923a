package functionalize_test

import (
	"math"
	"testing"

	"github.com/ozc/ozc/frontend"
	"github.com/ozc/ozc/functionalize"
	"github.com/ozc/ozc/infer"
	"github.com/ozc/ozc/model"
	"github.com/ozc/ozc/translate"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Three fair coins all fail one time in eight, whatever depth the output is read at.
func TestACutRecursionStaysCut(t *testing.T) {
	const program = `proc insist[A, B]() {
  if coin()@A then { A -> B[OK]; A.1 -> val B.x } else { A -> B[KO]; val B.x = insist[A, B]() }
  B.x
}
val q.got = insist[p, q]()`
	m := must(model.Parse("lat.yaml", []byte("links: {default: 1ms}\neffects: {coin: {value: bernoulli(0.5)}}")))
	text := frontend.Print(must(functionalize.File(must(frontend.Parse("p.oz", []byte(program))), m, functionalize.Options{Depth: 3})))
	p := must(translate.Program(must(frontend.Parse("p.oz", []byte(text))), m, translate.Options{}))
	report := must(infer.Analyze(t.Context(), p, m, infer.Request{Queries: []string{"got"}}))
	if never := float64(report.Queries[0].Never); math.Abs(never-0.125) > 1e-12 {
		t.Errorf("never is %v in\n%s", never, text)
	}
}

func TestWhatCannotBeFunctionalized(t *testing.T) {
	for name, program := range map[string]string{"p.asi": "x <- f()", "unbound.oz": "val p.x = y; val p.y = 1", "range.oz": "for i in 1..n { skip }"} {
		if _, err := functionalize.File(must(frontend.Parse(name, []byte(program))), nil, functionalize.Options{}); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
