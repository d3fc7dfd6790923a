package docs

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite the output that the pages show")

// command is a `$ ` line of a console block, with its continuations.
type command struct {
	text  string
	shown []string
	// at is the index in the page of the first line of output.
	at int
}

func (p page) commands() []command {
	var found []command
	open := false
	for i, l := range p.lines {
		text, isPrompt := strings.CutPrefix(l.text, "$ ")
		switch last := len(found) - 1; {
		case l.block != "console":
			open = false
		case isPrompt:
			found, open = append(found, command{text: text, at: i + 1}), true
		case open && found[last].at == i && strings.HasSuffix(found[last].text, `\`):
			found[last].text += "\n" + text
			found[last].at++
		case open:
			found[last].shown = append(found[last].shown, text)
		}
	}
	return found
}

// TestCommands runs each page's console blocks in one shell, in a copy of the
// files that a reader has at the root. A command must print what is shown under
// it, on standard output and error together, where a line `...` stands for any
// lines. It must succeed, unless the next command is `echo $?`.
//
//	go test ./docs -run TestCommands/docs/studies.md -update
func TestCommands(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the manual's commands need bash")
	}
	bin := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", bin, root+"/cmd/ozc").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, p := range pages(t) {
		if commands := p.commands(); len(commands) > 0 {
			t.Run(p.name, func(t *testing.T) {
				t.Parallel()
				check(t, p, commands, runAll(t, bin, commands))
			})
		}
	}
}

type outcome struct {
	printed []string
	code    string
}

// prelude makes `go run ./cmd/ozc` the binary that is already built.
const prelude = `set -o pipefail
go() {
	[[ "$1 $2" == "run ./cmd/ozc" ]] || { echo "the test cannot run this: put it in an sh block"; return 1; }
	ozc "${@:3}"
}
`

func runAll(t *testing.T, bin string, commands []command) []outcome {
	t.Helper()
	work, logs := t.TempDir(), t.TempDir()
	for _, folder := range []string{"bench/programs", "docs", "editors", "examples"} {
		if err := os.CopyFS(filepath.Join(work, folder), os.DirFS(filepath.Join(root, folder))); err != nil {
			t.Fatal(err)
		}
	}
	script := prelude
	for i, c := range commands {
		// The last step restores $? for the next command.
		script += fmt.Sprintf("{ %s\n} >\"$LOGS/%d\" 2>&1; code=$?; echo $code >>\"$LOGS/codes\"; (exit $code)\n", c.text, i)
	}
	shell := exec.CommandContext(t.Context(), "bash", "-c", script+"exit 0")
	shell.Dir = work
	shell.Env = append(shell.Environ(), "LOGS="+logs, "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	if out, err := shell.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	read := func(name string) (lines []string) {
		text, err := os.ReadFile(filepath.Join(logs, name))
		if err != nil {
			t.Fatal(err)
		}
		for l := range strings.Lines(string(text)) {
			lines = append(lines, strings.TrimRight(l, " \n"))
		}
		return lines
	}
	outcomes, codes := make([]outcome, len(commands)), read("codes")
	for i := range outcomes {
		outcomes[i] = outcome{read(strconv.Itoa(i)), codes[i]}
	}
	return outcomes
}

func check(t *testing.T, p page, commands []command, outcomes []outcome) {
	t.Helper()
	var text []string
	for _, l := range p.lines {
		text = append(text, l.text)
	}
	changed := false
	// Going backwards leaves the earlier commands' places as they were.
	for i, c := range slices.Backward(commands) {
		got := outcomes[i]
		codeIsShown := i+1 < len(commands) && commands[i+1].text == "echo $?"
		switch {
		case got.code != "0" && !codeIsShown:
			t.Errorf("%s:%d: %s\nexits with %s; if it should, follow it with `$ echo $?`\n%s",
				p.name, c.at, c.text, got.code, strings.Join(got.printed, "\n"))
		case matches(c.shown, got.printed):
		case *update:
			text, changed = slices.Replace(text, c.at, c.at+len(c.shown), refresh(c.shown, got.printed)...), true
		default:
			t.Errorf("%s:%d: %s\nprints something else (-shown +printed); -update rewrites it:\n%s",
				p.name, c.at, c.text, cmp.Diff(c.shown, refresh(c.shown, got.printed)))
		}
	}
	if changed {
		if err := os.WriteFile(filepath.Join(root, p.name), []byte(strings.Join(text, "\n")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
