package lsp

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// In each text, ‸ is the cursor, and «» is round each definition.
var definitions = []struct{ name, file, text string }{
	{name: "bound again", text: "val A.x = 1\nval A.«x» = x + 1\nval A.y = ‸x\nval A.x = 3"},
	{name: "reads its earlier self", text: "val A.«x» = 1\nval A.x = ‸x + 1"},
	{name: "another participant's", text: "val A.«x» = 1\nval B.x = 2\nA.x‸ -> val B.y"},
	{name: "the binding itself", text: "A.x -> val B.«l‸ong»"},
	{name: "wide characters", text: "/* 😀 */ val 买家.«书名» = 1; /* 😀😀 */ 买家.书‸名 → val B.y"},
	{name: "both branches", text: "if c@A then val A.«x» = 1 else val A.«x» = 2 end\nval A.y = ‸x"},
	{name: "one branch, or before", text: "val A.«x» = 0\nif c@A then val A.«x» = 1 end\nval A.y = ‸x"},
	{name: "not the other branch", text: "val A.«x» = 0\nif c@A then val A.x = 1 else val A.y = ‸x end"},
	{name: "a result", text: "val A.r = if c@A then val A.«x» = 1; A.‸x else val A.x = 2; A.x"},
	{name: "a functional conditional", text: "val A.«r» = if c@A then val A.x = 1; A.x else val A.x = 2; A.x\nval A.y = ‸r"},
	{name: "a condition", text: "val A.«c» = true\nif ‸c@A then skip end"},
	{name: "out of an after", text: "after A.go { val A.«x» = f() }\nval A.y = ‸x"},
	{name: "round a loop", text: "val A.«x» = 0\nfor i in 1..3 {\n val A.y = ‸x\n val A.«x» = f(y) }"},
	{name: "a spliced name", text: "for i in 1..3 { val P$i.«ack»$i = f() }\nval P2.y = ‸ack2"},
	{name: "a spread", text: "val A.«a1» = 1\nval A.«a2» = 2\nval A.a3 = 3\nval A.y = all(‸a$(1..2))"},
	{name: "an index", text: "for i in 1..2 { skip }\nfor «i» in 1..2 { val A.x$‸i = 1 }"},
	{name: "an index in an expression", text: "for «i» in 1..2 { val A.x = ‸i + 1 }"},
	{name: "an index in a sender", text: "for «i» in 1..2 { P$‸i.x -> val A.y }"},
	{name: "an index of arguments", text: "val A.y = all(for «k» in 1..2 { f(‸k) })"},
	{name: "an empty loop", text: "for i in 1..0 { val A.«x» = 1; val A.y = ‸x }"},
	{name: "a parameter", text: "param «n» = 2\nfor i in 1..‸n { skip }"},
	{name: "a static argument's parameter", text: "param «d» = 2ms\nproc p[A]() { val A.x = delay[‸d]() }\np[B]()"},
	{name: "a declared input", text: "input A.«x», B.x\nA.‸x -> val B.y"},
	{name: "a procedure", text: "val B.r = ‸p[B](1)\nproc «p»[A](A.k) { A.k }"},
	{name: "a procedure's argument", text: "val B.k = 1\nproc p[A](A.«k») { val A.y = f(‸k) }\np[B](B.k)"},
	{name: "an argument of a call", text: "val B.«k» = 1\nproc p[A](A.k) { val A.y = f(k) }\np[B](‸k)"},
	{name: "a static argument", text: "param n = 1\nproc p[A](«n») { if ‸n > 0 then p[A](n - 1) end }\np[B](n)"},
	{name: "a role", text: "proc p[A, «B»]() { A.x -> val ‸B.y }"},
	{name: "a procedure that nothing calls", text: "proc p[A]() { val A.«x» = 1; A.‸x }"},
	{name: "a call's results", text: "proc p[A]() { val A.x = 1; A.x, A.x }\nval B.u, B.«v» = p[B]()\nval B.y = ‸v"},
	{name: "past a half-typed line", text: "val A.«x» = 1\nval A.é = f(x,\nval A.y = ‸x"},
	{name: "an undeclared input", text: "val A.y = ‸x"},
	{name: "a comment", text: "val A.x = 1 // ‸x"},
	{name: "a guard", file: "p.asi", text: "«g» <- guardT(b)\n‸g | x <- f()"},
	{name: "a dotted name", file: "p.asi", text: "p.«x» <- f()\nq.x <- f()\ny <- all(p.‸x, q.x)"},
	{name: "in an expr", file: "p.asi", text: "«x» <- f()\ny <- expr[‸x + 1](x)"},
	{name: "a participant is no variable", file: "p.asi", text: "p <- f()\ny <- com[‸p,q](p)"},
	{name: "an input with an owner", file: "p.asi", text: "input p.«x»\ny <- com[p,q](‸x)"},
}

func (e *editor) definitionsAt(at protocol.TextDocumentPositionParams) (shown []string) {
	var found []protocol.Location
	_, err := e.conn.Call(e.t.Context(), protocol.MethodTextDocumentDefinition, at, &found)
	e.must(err)
	for _, l := range found {
		shown = append(shown, showLocation(l))
	}
	return shown
}

func TestDefinitions(t *testing.T) {
	e, plain := start(t), strings.NewReplacer("«", "", "»", "", "‸", "")
	for _, c := range definitions {
		file := cmp.Or(c.file, "p.oz")
		var want []string
		for i, r := range c.text {
			if r == '«' {
				name, _, _ := strings.Cut(c.text[i:], "»")
				span := protocol.Range{Start: endOf(plain.Replace(c.text[:i])), End: endOf(plain.Replace(c.text[:i] + name))}
				want = append(want, file+":"+showRange(span))
			}
		}
		if got := e.definitionsAt(e.open(file, strings.NewReplacer("«", "", "»", "").Replace(c.text))); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", c.name, got, want)
		}
	}
}

func TestDefinitionsInTheModel(t *testing.T) {
	e := start(t)
	e.save("lat.yaml", "params: {n: 2}\ninputs: {size: 3}\neffects:\n  work: 1ms\n  B.work: 2ms\n")
	for text, want := range map[string]string{
		"for i in 1..‸n { skip }": "lat.yaml:0:9-10",
		"val A.y = work(‸size)":   "lat.yaml:1:9-13",
		"val A.y = ‸work(size)":   "lat.yaml:3:2-6",
		"val B.y = ‸work(size)":   "lat.yaml:4:2-3",
	} {
		if got := e.definitionsAt(e.open("p.oz", text)); !slices.Equal(got, []string{want}) {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
}
