package functionalize

import (
	"strconv"

	"github.com/ozc/ozc/internal/expr"
	"github.com/ozc/ozc/internal/ir"
	"github.com/ozc/ozc/internal/resolve"
	"github.com/ozc/ozc/internal/syntax"
)

// writer turns a resolved choreography back into a syntax tree.
type writer struct {
	*resolve.Choreography
	names []string        // of each Var
	taken map[string]bool // by anyone
	last  map[string]int  // the number that each stem has reached
	// renamed are the source's names for what has another name, or none.
	renamed []resolve.Final
	procs   []syntax.Stmt
	written map[string]bool // the names of procs
}

func newWriter(c *resolve.Choreography) *writer {
	w := &writer{Choreography: c, names: make([]string, len(c.Vars)), taken: map[string]bool{}, last: map[string]int{}, written: map[string]bool{}}
	for _, v := range c.Inputs {
		w.taken[v.Name.Text] = true
	}
	for id := range c.Unqueryable {
		w.taken[id.Name] = true
	}
	for _, s := range c.Body {
		if s, ok := s.(*resolve.Arrival); ok {
			w.names[s.Target] = c.Inputs[s.Input].Name.Text
		}
	}
	for _, final := range c.Finals {
		w.taken[final.Name.Text] = true
		switch x := final.Value; {
		case x.Kind == ir.Variable && w.names[x.Index] == "" && c.Vars[x.Index].Depth == final.Depth:
			w.names[x.Index] = final.Name.Text
		case final.Depth == 0 && (x.Kind != ir.Variable || w.names[x.Index] != final.Name.Text):
			w.renamed = append(w.renamed, final)
		}
	}
	for i, v := range c.Vars {
		if w.names[i] == "" {
			stem, _ := syntax.Untag(v.Name.Text)
			w.names[i] = w.fresh(stem)
		}
	}
	return w
}

func (w *writer) fresh(stem string) string {
	for {
		w.last[stem]++
		if name := stem + "_" + strconv.Itoa(w.last[stem]); !w.taken[name] && !w.Constants.Has(name) {
			w.taken[name] = true
			return name
		}
	}
}

func (w *writer) variable(i int) syntax.Var { return located(w.Vars[i].Owner.Text, w.names[i]) }

func located(owner, name string) syntax.Var {
	return syntax.Var{Owner: expr.Name{Text: owner}, Name: expr.Name{Text: name}}
}

// mustDeclareInputs reports whether an input could be taken for a slip, now that
// the `p.x -> q.x` which excused it may have become `p.x -> q.x_1`.
func (w *writer) mustDeclareInputs() bool {
	bound := map[string]bool{}
	for _, v := range w.Vars {
		name, _ := syntax.Untag(v.Name.Text)
		bound[name] = true
	}
	for _, final := range w.renamed {
		bound[final.Name.Text] = true
	}
	for _, v := range w.Inputs {
		if bound[v.Name.Text] {
			return true
		}
	}
	return w.Declared
}
