//go:build unix

package hardening

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// studio has a program and a model whose every output is longer than a
// pipe's buffer or a small limit on files, and the old files that they replace.
func studio(t *testing.T) folder {
	return folderOf(t, files{
		"p.oz":      "param n = 1\n" + lines("A.x->B.y#\n", 30),
		"long.oz":   lines("A.x->B.y#\n", 9000),
		"lat.yaml":  "links: {default: 'uniform(1ms, 500ms) * n'}",
		"times.txt": lines("^\n", 500),
		"old":       "old", "old.svg": "old",
	})
}

func (f folder) isStill(before files) {
	f.Helper()
	if diff := cmp.Diff(before, f.content()); diff != "" {
		f.Errorf("the folder has changed (-before +after):\n%.600s", diff)
	}
}

const subject = " p.oz --latency lat.yaml"

// printers has every command that prints results.
var printers = []string{
	"ozc translate long.oz",
	"ozc fmt long.oz",
	"ozc analyze --json" + subject,
	"ozc analyze --csv" + subject,
	"ozc analyze --method sample --samples 9000 --shard 1/2" + subject,
	"ozc sweep --vary n=1..40 --metric 'p99(y0)' --json" + subject,
	"ozc tune --vary n=1..9 --minimize 'p99(y0)' --json" + subject,
	"ozc compare --query y0 --against times.txt --vary n=1..9 --json" + subject,
	"ozc check --json" + subject,
	"ozc simulate --json" + subject,
	"ozc explain --query 'all(y0, y1, y2)' --json" + subject,
	"ozc export --to dot" + subject,
	"ozc report --query y0" + subject,
}

func TestAFullDiskLeavesTheOldFile(t *testing.T) {
	f := studio(t)
	before := f.content()
	// A limit on the size of files fails a write part of the way through, as a full disk does.
	const limited = "ulimit -f 1; trap '' XFSZ; "
	for _, line := range printers {
		f.refuses(limited+line+" -o old", "cannot write old: file too large")
		f.refuses(limited+line+" -o new", "cannot write new: file too large")
	}
	f.refuses(limited+"ozc analyze --plot old.svg"+subject, "cannot write old.svg")
	f.refuses(limited+"ozc fmt -w long.oz", "cannot write long.oz")
	f.refuses(limited+"ozc init long.oz -o new.yaml", "cannot write new.yaml")
	f.refuses(limited+"ozc init --example retry -o new/retry", "cannot write")
	f.isStill(before)
}

func TestAFullStandardOutputIsAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	f := studio(t)
	for _, line := range printers {
		if !strings.Contains(line, "--shard") {
			f.refuses(line+" >/dev/full", "no space left")
		}
	}
}

func TestAClosedPipeLeavesWholeFiles(t *testing.T) {
	f := studio(t)
	f.prints("ozc analyze --json --plot old.svg" + subject)
	whole := f.content()
	f.must(os.WriteFile(filepath.Join(f.path, "old.svg"), []byte("old"), 0o666))
	got := f.run("{ ozc analyze --json --plot old.svg" + subject + "; echo $? >&2; } | head -c 1")
	if got.stderr != "141\n" {
		t.Errorf("got %q, want SIGPIPE's code and no message", got.stderr)
	}
	f.isStill(whole)
}

// The signal is sent once ozc has opened its model, which is a named pipe, so
// that it has certainly started and has certainly not finished.
func TestAnInterruptLeavesTheOldFile(t *testing.T) {
	const endless = " p.oz --latency pipe.yaml --method sample --samples 1e14 -o old"
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		for _, line := range []string{"analyze --plot old.svg", "analyze --shard 1/2", "sweep --vary n=1..3 --metric 'p99(y0)'"} {
			f := studio(t)
			before, pipe := f.content(), filepath.Join(f.path, "pipe.yaml")
			f.must(syscall.Mkfifo(pipe, 0o666))
			cmd := f.shell("exec ozc " + line + endless)
			f.must(cmd.Start())
			go func() {
				_ = os.WriteFile(pipe, []byte(before["lat.yaml"]), 0o666)
				_ = cmd.Process.Signal(signal)
			}()
			if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
				t.Errorf("%s, on %v: %v, want the code 130", line, signal, cmd.ProcessState)
			}
			f.must(os.Remove(pipe))
			f.isStill(before)
		}
	}
}

// The signal is sent as soon as the draft of the output appears. Whichever wins
// the race, the file is the old one or the whole of the new.
func TestAnInterruptInMidWrite(t *testing.T) {
	f := folderOf(t, files{"p.oz": send, "lat.yaml": "links: {default: 'uniform(1ms, 200s)'}", "old": "old"})
	want := f.content()
	cmd := f.shell("exec " + analyze + " --csv -o old")
	f.must(cmd.Start())
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(ended)
	}()
	for drafts := []string(nil); len(drafts) == 0; drafts, _ = filepath.Glob(filepath.Join(f.path, ".ozc-*")) {
		select {
		case <-ended:
			t.Skip("the draft came and went unseen")
		default:
		}
	}
	_ = cmd.Process.Signal(os.Interrupt)
	if <-ended; cmd.ProcessState.Success() {
		want["old"] = f.prints(analyze + " --csv")
	}
	f.isStill(want)
}
