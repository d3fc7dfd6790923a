package resolve

import (
	"slices"
	"strings"

	"github.com/ozc/ozc/internal/diag"
)

// spellingBudget bounds the names that one program's inputs are compared with,
// which would otherwise grow with the square of its size.
const spellingBudget = 500_000

// spelling looks for the name that an unbound one was meant to be.
type spelling struct{ spent int }

// candidates are the names in scope, which are listed only if the budget allows.
type candidates struct {
	cost int
	list func() []string
}

func (s *spelling) nearest(name string, among candidates, skip func(string) bool) (string, bool) {
	if s.spent > spellingBudget {
		return "", false
	}
	s.spent += among.cost + 1
	return diag.Nearest(name, slices.Values(slices.DeleteFunc(among.list(), skip)))
}

// suspect warns of an input that is nearly the name of something in scope.
func (s *spelling) suspect(faults *diag.Once, pos diag.Pos, name, qualified string, among candidates) {
	// msg1 and msg2 are of one family, and neither is a slip for the other.
	stem := strings.TrimRight(name, "0123456789_")
	sibling := func(other string) bool {
		return stem != name && stem != other && strings.TrimRight(other, "0123456789_") == stem
	}
	if near, ok := s.nearest(name, among, sibling); ok {
		faults.Warningf(pos, "nothing binds `%s`, so it is an input, present at time 0", name).
			Hintf("did you mean `%s`? If not, declare it with `input %s`", near, qualified)
	}
}

// undeclared reports an unbound name in a program that declares its inputs.
func (s *spelling) undeclared(faults *diag.Once, pos diag.Pos, name, qualified string, among candidates) {
	d := faults.Errorf(pos, "`%s` is neither bound nor a declared input", name).
		Hintf("a program that declares one input must declare them all: add `input %s`", qualified)
	if d.Message == "" {
		return
	}
	if near, ok := s.nearest(name, among, func(string) bool { return false }); ok {
		d.Hintf("did you mean `%s`? If not, declare it with `input %s`", near, qualified)
	}
}
