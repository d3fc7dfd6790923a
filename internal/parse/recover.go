package parse

import (
	"slices"

	"github.com/ozc/ozc/internal/syntax"
)

// recover skips the rest of an item that was reported. If the item seems to
// open a block, it opens one, so that the block's end is no second error.
func (n *nester) recover() {
	if n.refused {
		return
	}
	chained := n.top().chained
	n.top().chained = false
	n.popClosed()
	n.top().damaged = true
	tokens := n.skipItem()
	n.key, n.keyTokens, n.lastEnd = syntax.Key{}, nil, n.in.previous.end()
	isConditional := slices.ContainsFunc(tokens, func(t *token) bool { return t.kind == tIf || t.kind == tThen })
	switch {
	case chained:
		n.top().inElse, n.top().brace = false, n.brace()
	case isConditional && n.in.dialect == ozone:
		n.openDamaged(tokens[0], n.brace())
	case n.brace() != nil:
		n.push(&frame{stmts: new([]syntax.Stmt), brace: n.brace(), damaged: true})
	}
}

// openDamaged opens a branch that takes whatever comes.
func (n *nester) openDamaged(opening, brace *token) {
	n.push(&frame{
		stmts: new([]syntax.Stmt), brace: brace, damaged: true,
		conditional: conditional{opening: opening, margin: n.columnOf(opening), current: &syntax.If{}},
	})
}

// skipItem moves to where the next item seems to start. It returns the item's
// first token, and any `if` and `then` in it that no `else` in it answers.
func (n *nester) skipItem() []*token {
	in := n.in
	first := in.current
	if len(in.item) > 0 {
		first = in.item[0]
	}
	kept, depth := []*token{first}, 0
	note := func(t *token) {
		switch {
		case t.kind == tLParen || t.kind == tLBracket || t.kind == tLBrace && depth > 0:
			depth++
		case t.closes():
			depth = max(depth-1, 0)
		case (t.kind == tIf || t.kind == tThen) && len(kept) == 1:
			kept = append(kept, t)
		case t.kind == tElse:
			kept = kept[:1]
		}
	}
	for _, t := range in.item {
		note(t)
	}
	for in.current == first || !n.resumes(first, depth) {
		note(in.current)
		if in.advance(); in.previous.kind == tLBrace && (depth == 0 || in.current.startsLine()) {
			break
		}
	}
	return kept
}

// resumes reports whether reading can go on at the current token, after an
// error in the item that starts at first and has depth brackets open.
func (n *nester) resumes(first *token, depth int) bool {
	t := n.in.current
	switch {
	case t.kind == tEOF:
		return true
	case !t.startsLine():
		return depth == 0 && (t.kind == tSemicolon || t.kind == tRBrace)
	case t.kind == tLBrace || t.kind == tThen || t.closes() && t.kind != tRBrace || t.isOperator() || t.continuesName() || t.kind == tComma:
		return false
	default:
		return depth == 0 || t.lead-t.line <= first.lead-first.line
	}
}

// startsItem reports whether an item, or the end of the file, can start at t.
func (t *token) startsItem() bool {
	switch t.kind {
	case tIf, tElse, tInt, tRBrace, tSemicolon, tEOF:
		return true
	default:
		return t.isWord()
	}
}

// has reports whether the item has a token of a kind.
func (s *stream) has(kind int) bool {
	return slices.ContainsFunc(s.item, func(t *token) bool { return t.kind == kind })
}
