//go:build unix

package hardening

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// BenchmarkTenfold runs the built command on an input and on one of ten times
// its size, and reports by how much the processor time grows. In proportion is
// 10, or less where starting up counts; a quadratic cost would give 100.
func BenchmarkTenfold(b *testing.B) {
	program := func(pattern string) func(int) files {
		return func(n int) files { return files{"p.oz": lines(pattern, n), "lat.yaml": "links: {default: 1ms}"} }
	}
	const branch = "if (k < #)@A then {\n  A -> B[YES]\n  B.f() -> val A.x\n} else {\n  A -> B[NO]\n}\n"
	for _, c := range []struct {
		name  string
		n     int
		input func(n int) files
		line  string
	}{
		{"messages", 10_000, program("A.x# -> val B.y#; B.f(y#) -> val A.x^\n"), "ozc translate p.oz"},
		{"participants", 10_000, program("P#.x -> val P^.x\n"), "ozc translate p.oz"},
		{"inputs", 10_000, program("val A.out# = f(in#)\n"), "ozc translate p.oz"},
		{"conditionals", 2_000, program(branch), "ozc translate p.oz"},
		{"calls", 5_000, program("proc p#[A, B](A.k) { A.k -> val B.v; B.v }\nval S.r# = p#[C, S](#)\n"), "ozc translate p.oz"},
		{"in-order", 10_000, program("P#.x -> val P^.x\n"), "ozc translate p.oz --schedule in-order"},
		{"one-line", 10_000, program("val A.x = f(); "), "ozc translate p.oz"},
		{"fmt", 2_000, program("// #\n" + branch), "ozc fmt p.oz"},
		{"errors", 10_000, program("val A.x# = 1 + true; val B.y = x#\n"), "ozc translate p.oz; test $? = 1"},
		{"syntax-errors", 10_000, program("val A.x# = = 1\n"), "ozc translate p.oz; test $? = 1"},
		{"analysis", 10_000, program("P#.x -> val P^.x\n"), analyze},
		{"queries", 2_000, program("A.x -> val B.y#\n"), analyze},
		{"asinst", 10_000, func(n int) files { return files{"p.asi": lines("x^ <- com[P#,P^](x#)\n", n)} }, "ozc translate p.asi"},
		{"model", 5_000, func(n int) files {
			return files{"p.oz": lines("P#.f#(1) -> val P^.x\n", n), "lat.yaml": "links:\n" + lines("  P# -> P^: 2ms\n", n) + "effects:\n" + lines("  f#: 3ms\n", n)}
		}, analyze},
		{"measurements", 500_000, func(n int) files {
			return files{"p.oz": send, "lat.yaml": `links: {default: measured("t.csv")}`, "t.csv": "id,elapsed\n" + strings.Repeat(lines("a#,^.25\n", 500), n/500)}
		}, analyze},
		{"samples", 10_000_000, func(n int) files {
			return files{"p.oz": send, "lat.yaml": "links: {default: exponential(9ms)}", "n": fmt.Sprint(n)}
		}, analyze + " --method sample --samples $(cat n)"},
	} {
		b.Run(c.name, func(b *testing.B) {
			folders := [2]folder{folderOf(b, c.input(c.n)), folderOf(b, c.input(10*c.n))}
			var spent [2]time.Duration
			for b.Loop() {
				for i, f := range folders {
					got := f.run("ulimit -t 120; " + c.line)
					if got.code != 0 {
						b.Fatalf("got the code %d and %.600q", got.code, got.stderr)
					}
					spent[i] += got.state.UserTime() + got.state.SystemTime()
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(spent[1].Seconds()/float64(b.N), "s/large")
			b.ReportMetric(float64(spent[1])/float64(spent[0]), "growth")
		})
	}
}
