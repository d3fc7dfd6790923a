package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
)

func (b *bench) start() error {
	const program = "examples/bookseller/bookseller.oz"
	for _, args := range [][]string{{"translate", program}, {"analyze", program, "--latency", "examples/bookseller/lat.yaml"}} {
		p, err := b.ozc(21, args...)
		if err != nil {
			return err
		}
		b.row("`ozc "+args[0]+"` of the bookseller", "under 50 ms", p.wall < 0.05, "%v", p.wall)
	}
	return nil
}

// round is one exchange of a long choreography, in which %[1]d is its number and %[2]d the next.
const round = `Client.prepare(state%[1]d) -> val Server.request%[1]d
val Server.cost%[1]d = price(request%[1]d) * 2 + 1
if (cost%[1]d < 50)@Server then {
  Server -> Client[ACCEPT]
  Server.serve(request%[1]d) -> val Client.state%[2]d
} else {
  Server -> Client[REJECT]
  val Server.reason%[1]d = explain(cost%[1]d)
  Server.reason%[1]d -> val Client.state%[2]d
}
`

const linesInRound, messagesInRound = 10, 5

func (b *bench) translateLines(lines int) (process, error) {
	var text []byte
	for i := range lines / linesInRound {
		text = fmt.Appendf(text, round, i, i+1)
	}
	path := filepath.Join(b.scratch, "long.oz")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		return process{}, err
	}
	p, err := b.ozc(5, "translate", path)
	if err != nil {
		return p, err
	}
	return p, agree("the number of messages", float64(bytes.Count(p.stdout, []byte("<- com["))), float64(lines/linesInRound*messagesInRound), 0)
}

func (b *bench) translation() error {
	short, err := b.translateLines(10_000)
	if err != nil {
		return err
	}
	long, err := b.translateLines(100_000)
	if err != nil {
		return err
	}
	b.row("Translating 100,000 lines", "under 3 s and 300 MB", long.wall < 3 && long.megabytes < 300, "%v and %.0f MB", long.wall, long.megabytes)
	times, memory := float64(long.wall/short.wall), long.megabytes/short.megabytes
	b.row("The same, against 10,000 lines", "at most 12 times the cost", max(times, memory) <= 12, "%.1f times the time, %.1f times the memory", times, memory)
	return nil
}
