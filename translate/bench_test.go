package translate_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/ozc/ozc/asinst"
	"github.com/ozc/ozc/frontend"
	"github.com/ozc/ozc/translate"
)

// repeat fills about so many lines with a template, in which # counts from 1 and ^ from 0.
func repeat(lines int, template string) string {
	var b strings.Builder
	for i := range lines / strings.Count(template, "\n") {
		b.WriteString(strings.ReplaceAll(strings.ReplaceAll(template, "#", strconv.Itoa(i+1)), "^", strconv.Itoa(i)))
	}
	return b.String()
}

// shape is a kind of program that strains one part of the translation.
type shape struct {
	name string
	text func(lines int) string
}

func shapes() []shape {
	const open, link, arm = "if c()@p then {\n", "} else if c()@p then {\n", "p.# -> q.x\nq.f(x) -> r.y\n"
	return []shape{
		{"messages.oz", func(n int) string { return repeat(n, "p.f(x^) -> val q.y#\nq.g(y#) -> val p.x#\n") }},
		{"messages.asi", func(n int) string { return repeat(n, "y# <- com[p,q](x^)\nx# <- com[q,p](y#)\n") }},
		{"operators.oz", func(n int) string { return repeat(n, "val p.x# = x^ * 2 + f(x^, #)\n") }},
		{"rebinding.oz", func(n int) string { return "val p.x = 0\n" + repeat(n, "val p.x = x + 1\n") }},
		{"inputs.oz", func(n int) string { return repeat(n, "P#.in# -> val C.got#\n") }},
		{"parameters.oz", func(n int) string { return repeat(n, "param k# = #\nval p.x# = delay[k#](in#)\n") }},
		{"conditionals.oz", func(n int) string {
			return repeat(n, open+"p -> q[A]\nq.f() -> val p.x\n} else {\np -> q[B]\nval p.x = 1\n}\n")
		}},
		{"chain.oz", func(n int) string {
			return open + repeat(n, "p -> q[L#]\nval q.x = #\n"+link) + "p -> q[Y]; val q.x = 0 } else { p -> q[Z]; val q.x = 0 }"
		}},
		{"chain-untold.oz", func(n int) string {
			return open + repeat(n, arm+link) + repeat(2, arm) + "} else {\n" + repeat(2, arm) + "}"
		}},
		{"chain-reactive.oz", func(n int) string {
			return fmt.Sprintf("reactive Q$(1..%d)\n", n/3) + open + repeat(n, "p.1 -> Q#.x\nQ#.f(x) -> p.y#\n"+link) + "}"
		}},
		{"participants.oz", func(n int) string {
			return open + repeat(n/2, "p -> Q#[A]\nQ#.f() -> p.y#\n") + "} else {\n" + repeat(n/2, "p -> Q#[B]\nQ#.g() -> p.y#\n") + "}"
		}},
		{"nest.oz", func(n int) string {
			return strings.Repeat(open, 400) + repeat(n, "val p.x# = f()\n") + strings.Repeat("}\n", 400)
		}},
		{"arguments.oz", func(n int) string {
			return repeat(n/2, "val p.x# = f()\n") + "val p.z = all(\n" + repeat(n/2, "x#,\n") + "x1)"
		}},
		{"calls.oz", func(n int) string {
			return "proc ask[A, B](A.x) { A.x -> B.y; B.f(y) -> A.z; A.z }\n" + repeat(n, "val p.x# = ask[p, q](p.x^)\n")
		}},
	}
}

// textToText is all that `ozc translate` does.
func textToText(tb testing.TB, name, text string) string {
	f, err := frontend.Parse(name, []byte(text))
	if err != nil {
		tb.Fatal(err)
	}
	p, err := translate.Program(f, nil, translate.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return asinst.Print(p)
}

func BenchmarkTranslate(b *testing.B) {
	for _, s := range shapes() {
		for _, lines := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", s.name, lines), func(b *testing.B) {
				text := s.text(lines)
				b.ReportAllocs()
				for b.Loop() {
					textToText(b, s.name, text)
				}
			})
		}
	}
}
