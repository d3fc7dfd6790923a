package main

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ozc/ozc/examples"
)

// FuzzCommands gives a program and a model to one of the commands, which must
// refuse them with a message or print a result, and never panic.
func FuzzCommands(f *testing.F) {
	const few = " --samples 50 --threads 1"
	calls := []string{
		"translate --emit functional", "translate --schedule in-order", "check --json",
		"analyze" + few, "analyze --json --method sample" + few, "analyze --csv --schedule in-order" + few,
		"sweep --json --vary n=1,2 --metric messages()" + few,
		"simulate", "simulate --json" + few, "explain --json" + few,
		"export --to dot", "export --to mermaid", "export --to bif", "report" + few,
	}
	for i := range calls {
		name := []string{"bookseller/bookseller.oz", "retry/retry.asi", "producers/producers.oz"}[i%3]
		program, _ := examples.FS.ReadFile(name)
		model, _ := examples.FS.ReadFile(filepath.Dir(name) + "/lat.yaml")
		f.Add(uint8(i), "param n = 1\n"+string(program), string(model))
		f.Add(uint8(i), "param n = 2\nfor i in 1..n { A.x -> P$i.y; P$i.f(y) -> A.k$i }\nval A.t = timeout[5ms](quorum[n](k$(1..n)))\nif t@A then A -> B[Ok] else A -> B[No]",
			"inputs: {x: 1, down(p): bernoulli(0.1)}\nlinks: {default: {latency: 'uniform(1, 3)', loss: if down(to) then 1 else 0.1}}\neffects: {f: {args: [a], value: a + 1}}")
	}
	model, opensFiles := filepath.Join(f.TempDir(), "lat.yaml"), regexp.MustCompile(`measured|ping|matrix`)
	f.Fuzz(func(t *testing.T, call uint8, program, lat string) {
		if opensFiles.MatchString(program + lat) {
			return
		}
		if err := os.WriteFile(model, []byte(lat), 0o666); err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		args := append(strings.Fields(calls[int(call)%len(calls)]), "-", "--depth", "3", "--latency", model)
		var stdout, stderr strings.Builder
		out := io.Discard
		if slices.Contains(args, "--json") {
			out = &stdout
		}
		switch code := run(ctx, args, strings.NewReader(program), out, &stderr); {
		case code == exitInterrupted:
		case code == exitBadCall || code != exitDone && stderr.Len()+stdout.Len() == 0:
			t.Errorf("%v: got the code %d and %q", args, code, stderr.String())
		case stdout.Len() > 0 && !json.Valid([]byte(stdout.String())):
			t.Errorf("%v: this is not JSON: %s", args, stdout.String())
		}
	})
}
