package translate_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestHowFarRecursionIsUnrolled(t *testing.T) {
	const retry = `proc retry[A](n) {
  if %s then {
    if try()@A then { skip } else { retry[A](%s) }
  }
}
retry[p](30)`
	for _, c := range []struct {
		test, next   string
		depth, tries int
		cut          bool
	}{
		{"n > 0", "n - 1", 0, 30, false},
		{"n > 0", "n - 1", 5, 5, true},
		{"n > 0", "n - 1", 40, 30, false},
		{"n > 0", "n + 1", 0, 16, true},
		{"n > 0", "n * 2", 0, 16, true}, // n would overflow on the way to the limit
		{"n < 1000", "n + 1", 0, 16, true},
	} {
		p, faults := compile(t, fmt.Sprintf(retry, c.test, c.next), "", c.depth)
		if p == nil {
			t.Fatal(faults)
		}
		tries := 0
		for _, in := range p.Instrs {
			if in.Effect == "try" {
				tries++
			}
		}
		if cut := len(p.TooDeep) > 0; tries != c.tries || cut != c.cut || cut && p.Depth != tries {
			t.Errorf("%+v: %d tries, and %d cuts at depth %d", c, tries, len(p.TooDeep), p.Depth)
		}
	}
}

func TestStaticRecursionIsNeverCut(t *testing.T) {
	const program = "proc f[A](n) { if n > 0 then { val A.x = g(); f[A](n - 1) } }\nif c@p then { f[p](20) }"
	if p, faults := compile(t, program, "", 2); p == nil || len(p.TooDeep) > 0 {
		t.Errorf("it was cut, or failed: %v", faults)
	}
}

func TestANegativeDepthIsRefused(t *testing.T) {
	if p, _ := compile(t, "val p.x = 1", "", -1); p != nil {
		t.Error("it was accepted")
	}
}

func TestAFaultInARecursionIsShownAtTheFirstCallThatHasIt(t *testing.T) {
	for branch, calls := range map[string]int{
		"A.1 -> val B.x; f[A, B](n + 1)":                    1,
		"f[A, B](n + 1); A.1 -> val B.x":                    1,
		"f[A, B](n + 1); if n == 9 then { A.1 -> val B.x }": 9,
	} {
		_, faults := compile(t, "proc f[A, B](n) { if c()@A then { "+branch+" } }\nf[p, q](1)", "", 0)
		if len(faults) != 1 || !strings.Contains(faults[0].Message, "does not know which branch") {
			t.Fatalf("%s: got %v", branch, faults)
		}
		if got := len(faults[0].Pos.Callers()); got != calls {
			t.Errorf("%s: shown %d calls deep, want %d", branch, got, calls)
		}
	}
}
