package main

import (
	"encoding/json"
	"errors"
	"flag"
	"math"
	"os/exec"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "remake the files that the scripts compare output with")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"ozc": main})
}

// TestScripts runs golden/testdata/script. Besides testscript's own commands,
// a script has these, and $ROOT for the repository:
//
//	exits CODE PROGRAM ARGS...        as exec, with this exit code
//	json FILE PATH VALUE [TOLERANCE]  FILE, or stdout, has VALUE at a PATH such as points/0/params/n
func TestScripts(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join(root, "golden", "testdata", "script"),
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "json": jsonAt},
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			// The race detector would otherwise sleep for a second at each exit.
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARGS...")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] || strings.Contains(ts.ReadFile("stderr"), "goroutine ") {
		ts.Fatalf("the exit code is %d, want %s and no panic", code, args[0])
	}
}

// jsonAt compares numbers to a relative tolerance, which is 1e-9 unless given.
// A VALUE that is not JSON is a string.
func jsonAt(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 3 || len(args) > 4 {
		ts.Fatalf("usage: json FILE PATH VALUE [TOLERANCE]")
	}
	var got, want any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &got))
	for step := range strings.SplitSeq(args[1], "/") {
		object, _ := got.(map[string]any)
		list, _ := got.([]any)
		var found bool
		if i, err := strconv.Atoi(step); err == nil && 0 <= i && i < len(list) {
			got = list[i]
		} else if got, found = object[step]; !found {
			ts.Fatalf("there is no %s in %s", step, args[1])
		}
	}
	if json.Unmarshal([]byte(args[2]), &want) != nil {
		want = args[2]
	}
	tolerance := 1e-9
	if len(args) == 4 {
		ts.Check(json.Unmarshal([]byte(args[3]), &tolerance))
	}
	x, isNumber := got.(float64)
	if y, ok := want.(float64); ok && isNumber && math.Abs(x-y) <= tolerance*math.Abs(y) {
		return
	}
	if !reflect.DeepEqual(got, want) {
		ts.Fatalf("%s is %v, want %v", args[1], got, want)
	}
}
