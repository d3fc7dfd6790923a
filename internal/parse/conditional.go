package parse

import (
	"slices"

	"github.com/ozc/ozc/internal/syntax"
)

// conditional is what a frame knows of the chain whose branch it is filling.
type conditional struct {
	opening  *token       // the chain's first `if`
	margin   column       // of the line that holds it
	current  *syntax.If   // the chain's latest link
	targets  []syntax.Var // none in the statement form
	mayYield bool         // static so far, and in a place where it could end a procedure
	inElse   bool
	chained  bool   // the next item is the `if` of an `else if`
	yields   *token // the start of the results of any branch

	sibling  column // of the branch's first statement, if that starts a line
	outdent  *token // the first statement that is not indented under the `if`
	reported bool   // a branch has lacked its results
}

func (f *frame) isBranch() bool     { return f.opening != nil }
func (f *frame) isBare() bool       { return f.isBranch() && f.brace == nil && !f.closed }
func (f *frame) isFunctional() bool { return len(f.targets) > 0 }

func (n *nester) conditionalFrame(s *syntax.If, opening *token) *frame {
	outer := n.top()
	f := &frame{conditional: conditional{
		opening: opening, margin: n.columnOf(opening), current: s, targets: s.Targets,
		mayYield: s.Who.Text == "" && outer.results != nil && !outer.isFunctional(),
	}}
	f.enter(&s.Then, n.brace())
	return f
}

// enter starts a branch.
func (f *frame) enter(b *syntax.Block, brace *token) {
	f.stmts, f.results, f.brace = &b.Stmts, nil, brace
	if f.isFunctional() || f.mayYield {
		f.results = &b.Results
	}
	f.closed, f.yielded, f.sibling, f.outdent = false, nil, column{}, nil
}

// link adds the conditional of an `else if` to its chain.
func (n *nester) link(s *syntax.If) {
	f := n.top()
	s.Targets = f.targets
	f.current.Else = syntax.Block{Stmts: []syntax.Stmt{s}, Results: f.targets}
	f.current, f.owners = s, append(f.owners, s)
	f.chained, f.inElse, f.mayYield = false, false, f.mayYield && s.Who.Text == ""
	f.enter(&s.Then, n.brace())
	n.record(Piece{Joins: true, Opens: true})
}

// otherwise places an `else`.
func (n *nester) otherwise() {
	word := n.in.item[0]
	i := n.awaitingElse(len(n.stack) - 1)
	if i < 0 {
		if !n.top().damaged {
			n.errorf(word, "this `else` has no `if` to belong to").Hintf("a conditional has one `else`, which comes before its `end`")
		}
		n.openDamaged(word, n.brace())
		return
	}
	// A branch in braces is complete, so the layout may give the `else` to an outer `if`.
	if n.stack[i].closed && n.isLeftOf(n.stack[i]) && n.awaitingElse(i-1) >= 0 {
		i = n.awaitingElse(i - 1)
	}
	n.unwindTo(i)
	f := n.top()
	if !f.closed {
		if n.isLeftOf(f) && !f.damaged {
			n.errorf(word, "this `else` is to the left of the `if` that it would belong to").
				Notef(n.pos(f.opening), "that `if` is here").Hintf("close that conditional with `end`, or line the `else` up with it")
		}
		n.close(f, n.firstToken())
	}
	f.inElse = true
	f.chained = n.brace() == nil && n.in.current.kind == tIf && !n.in.current.startsLine()
	f.enter(&f.current.Else, n.brace())
	n.record(Piece{Joins: n.keyTokens == nil, Opens: !f.chained})
}

// awaitingElse returns the innermost frame, from the i-th down, that could take
// an `else` once the last branches inside it have ended, or -1.
func (n *nester) awaitingElse(i int) int {
	for ; n.stack[i].isBare() || n.stack[i].closed; i-- {
		if !n.stack[i].inElse {
			return i
		}
	}
	return -1
}

// unwindTo ends the conditionals inside the i-th frame.
func (n *nester) unwindTo(i int) {
	for ; len(n.stack) > i+1; n.pop() {
		if f := n.top(); !f.closed {
			n.closeSilently(f)
		}
	}
}

func (n *nester) firstToken() *token {
	if n.keyTokens != nil {
		return n.keyTokens[0]
	}
	return n.in.item[0]
}

// isLeftOf reports whether the item starts a line to the left of f's `if`.
func (n *nester) isLeftOf(f *frame) bool {
	return n.startsLine() && n.columnOf(n.in.item[0]).leftOf(f.margin)
}

// end places an `end`.
func (n *nester) end() {
	word := n.in.item[0]
	if f := n.top(); f.closed && n.endIsOuter(f) {
		n.pop()
	}
	f := n.top()
	switch {
	case f.closed:
	case f.isBare():
		if n.isLeftOf(f) && n.stack[len(n.stack)-2].isBare() {
			n.reportOutdent(f) // the `end` was meant for the outer conditional
		}
		n.close(f, n.firstToken())
	default:
		if !f.damaged {
			n.errorf(word, "this `end` has no conditional to close").Hintf("a chain of `else if` takes one `end`, and a block in braces ends with `}`")
		}
		return
	}
	if n.keyTokens != nil {
		n.record(Piece{})
	}
	n.lastEnd = word.end()
	n.pop()
}

// endIsOuter reports whether an `end`, just after the conditional of f has
// ended by itself, is for the enclosing one. It is, unless its column says not.
func (n *nester) endIsOuter(f *frame) bool {
	outer := n.stack[len(n.stack)-2]
	if !outer.isBare() || outer.isFunctional() {
		return false
	}
	return !outer.margin.leftOf(f.margin) || n.columnOf(n.in.item[0]).leftOf(f.margin)
}

// checkIndent notes a statement that is not indented under the `if` of its bare
// branch. That is an error only if no `else`, `end` or result ends the branch.
func (n *nester) checkIndent(f *frame) {
	if f.isBare() && f.outdent == nil && n.isOutdented(f) {
		f.outdent = n.in.item[0]
	}
}

func (n *nester) isOutdented(f *frame) bool {
	if !n.startsLine() {
		return false
	}
	c := n.columnOf(n.in.item[0])
	if len(*f.stmts) == 0 {
		f.sibling = c
	}
	return !c.inside(f.margin, f.sibling)
}

// closeSilently ends a bare branch with its enclosing block.
func (n *nester) closeSilently(f *frame) {
	if !f.isFunctional() && f.yielded == nil {
		n.reportOutdent(f)
	}
	n.close(f, nil)
}

func (n *nester) reportOutdent(f *frame) {
	if f.outdent != nil && !f.damaged {
		n.errorf(f.outdent, "this statement is not indented, but the conditional above it has no `end`").
			Notef(n.pos(f.opening), "the conditional starts here").
			Hintf("write `end` before this line, or indent it if it belongs to the branch")
	}
}

// yield places a list of results.
func (n *nester) yield(results []syntax.Var) {
	first := n.in.item[0]
	n.popClosed()
	n.unwindTo(n.yielder())
	f := n.top()
	switch {
	case f.damaged && f.results == nil:
		return
	case f.results == nil:
		d := n.errorf(first, "%s does nothing here", quoted(n.in.characters.text[first.start:n.in.previous.end()]))
		if d.Hintf("to send a value, write `p.x -> val q.y`"); f.isBranch() {
			d.Hintf("a branch has results only after `val`, as in `val p.x = if e@p then`; to send a value, write `p.x -> val q.y`")
		}
		return
	case f.yielded != nil && !f.damaged:
		n.errorf(first, "this block already has its results").Notef(n.pos(f.yielded), "they are here").Hintf("list them together, as in `p.x, q.y`")
	case f.isFunctional() && len(results) != len(f.targets):
		n.errorf(first, "this branch must have one result for each variable after `val`: %d, not %d", len(f.targets), len(results)).
			Notef(f.targets[0].Owner.Pos, "the variables are here").Hintf("list the results in the same order, as in `p.x, q.y`")
	}
	*f.results, f.yielded, f.yields = results, first, first
	n.record(Piece{})
	if n.lastEnd = n.in.previous.end(); f.isBare() && f.inElse {
		n.close(f, nil)
	}
}

// yielder returns the frame that a list of results belongs to. They end the
// bare statement-form branches between, as the end of any block does.
func (n *nester) yielder() int {
	top := len(n.stack) - 1
	for i, f := range slices.Backward(n.stack) {
		switch {
		case f.results != nil && (!f.isBare() || f.isFunctional() || len(*f.stmts) == 0 || !n.isOutdented(f)):
			if i < top && n.in.current.kind == tElse && n.awaitingElse(i) < 0 {
				return top // they were meant for the branch that this `else` ends
			}
			return i
		case !f.isBare() || len(*f.stmts) == 0:
			return top
		}
	}
	return top
}

func (n *nester) checkResults(f *frame) {
	if f.isFunctional() && f.yielded == nil && !f.damaged {
		f.reported = true
		at := n.at(n.lastEnd)
		if f.outdent != nil {
			at = n.pos(f.outdent)
		}
		n.errs.Errorf(at, "this branch ends without a result for %s", quoted(f.targets[0].Owner.String()+"."+f.targets[0].Name.String())).
			Notef(n.pos(f.opening), "the conditional starts here").
			Hintf("end each branch with the variable that holds its result, as in `%s.x`", f.targets[0].Owner)
	}
}

func (n *nester) finishConditional(f *frame) {
	switch outer := n.top(); {
	case f.damaged:
	case f.isFunctional() && !f.inElse && !f.reported:
		n.errs.Errorf(n.at(n.lastEnd), "this conditional gives a value, so it needs an `else`").
			Notef(n.pos(f.opening), "the conditional starts here").Hintf("add an `else` branch that ends with its own result")
	case !f.isFunctional() && f.yields != nil:
		outer.yielded, outer.yields = f.yields, f.yields
	}
}
