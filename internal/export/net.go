package export

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ozc/ozc/internal/analysis"
	"github.com/ozc/ozc/internal/body"
	"github.com/ozc/ozc/internal/diag"
	"github.com/ozc/ozc/internal/engine/lower"
	"github.com/ozc/ozc/internal/expr"
	"github.com/ozc/ozc/internal/ir"
	"github.com/ozc/ozc/internal/limit"
	"github.com/ozc/ozc/internal/spec"
)

// Net is the paper's Bayes net: a variable for each instruction, whose parents are
// its guard and its arguments, and whose table is its effect. Each of the model's
// inputs is one more variable (fate.go). A variable has only the states that its
// table can give, which is what keeps a net with few different times small.
type Net struct {
	Tick      time.Duration
	Variables []*NetVariable // parents first
	Warnings  diag.List
}

// NetVariable is a node of the net.
type NetVariable struct {
	Name    string
	IsInput bool
	States  []body.State // by time, and then by value
	Parents []*NetVariable
	// Rows has a row for each combination of the parents' states, with the last
	// parent's changing fastest. A row leaves out the states that it cannot give.
	Rows [][]Cell
}

// Cell is the probability of a state.
type Cell struct {
	State int
	P     float64
}

type netBuilder struct {
	net       *Net
	runner    body.Runner
	model     *spec.Model
	params    map[string]expr.Value
	variables []*NetVariable // by instruction
	instances map[string]*NetVariable
	// What the tables so far have.
	rows, cells float64
}

// BayesNet returns the net of p under m, or an error that gives its size.
func BayesNet(ctx context.Context, p *ir.Program, m *spec.Model) (*Net, error) {
	if m.Load != nil || len(m.Workers) > 0 && !p.InOrder {
		return nil, diag.Errorf(diag.Pos{}, "a Bayes net is one run with no queues, but the model has `load` or `workers`").
			Hintf("export it under a model without them")
	}
	// Tables have rows that no run reaches, so only an analysis can tell which errors count.
	always := lower.Ask{Name: "true", Expr: expr.Lit(diag.Pos{}, expr.BoolOf(true))}
	report, err := analysis.Run(ctx, p, m, analysis.Request{Request: lower.Request{AllVariables: true, Probs: []lower.Ask{always}}})
	if err != nil {
		return nil, err
	}
	const stepsPerCell = 20
	b := &netBuilder{
		net: &Net{Tick: m.Tick, Warnings: report.Warnings}, runner: body.Runner{Program: p, Work: stepsPerCell * limit.NetCells},
		model: m, instances: map[string]*NetVariable{},
	}
	if b.params, err = m.ResolveParams(p.Params); err != nil {
		return nil, err
	}
	for i := range p.Instrs {
		v, err := b.instruction(ctx, &p.Instrs[i])
		if err != nil {
			return nil, err
		}
		b.variables = append(b.variables, v)
	}
	return b.net, nil
}

// assignment gives each parent of a variable a state.
type assignment func(parent *NetVariable) body.State

func (b *netBuilder) instruction(ctx context.Context, in *ir.Instr) (*NetVariable, error) {
	shared, err := b.readByModel(in)
	if err != nil {
		return nil, err
	}
	var reads []*NetVariable // nil for an input that has no value
	for o := range in.Reads() {
		var parent *NetVariable
		if o.Kind == ir.Variable {
			parent = b.variables[o.Index]
		} else if input := b.runner.Program.Inputs[o.Index]; b.model.Input(input.Name, input.At) != nil {
			if parent, err = b.instance(b.model.Input(input.Name, input.At), nil, 0); err != nil {
				return nil, err
			}
		}
		reads = append(reads, parent)
	}
	// The shared inputs come first, so that one model serves many rows in turn.
	v := &NetVariable{Name: in.Name, Parents: distinct(slices.Concat(shared.order, reads))}
	return v, b.tabulate(v, in.Pos, len(distinct(shared.order)), func(rows []assignment) ([][]body.Outcome, error) {
		states := make([][]body.State, len(rows))
		for i, row := range rows {
			for _, parent := range reads {
				state := body.State{Value: unknownValue()}
				if parent != nil {
					state = row(parent)
				}
				states[i] = append(states[i], state)
			}
		}
		var fixed *ir.Instr
		b.runner.Model, fixed = shared.fix(b.model, in, rows[0])
		return b.runner.Run(ctx, fixed, states)
	})
}

// unknownValue stands for every Opaque, since a report does not tell them apart.
func unknownValue() expr.Value { return expr.OpaqueOf("inputs ?") }

func distinct(variables []*NetVariable) []*NetVariable {
	seen := map[*NetVariable]bool{nil: true}
	return slices.DeleteFunc(slices.Clone(variables), func(v *NetVariable) bool {
		old := seen[v]
		seen[v] = true
		return old
	})
}

// tabulate fills in v's states and rows, and adds it to the net. The rows that
// outcomes gets at once agree on the first few parents.
func (b *netBuilder) tabulate(v *NetVariable, pos diag.Pos, few int, outcomes func([]assignment) ([][]body.Outcome, error)) error {
	size, together := 1.0, 1
	strides := map[*NetVariable]int{}
	for i, parent := range slices.Backward(v.Parents) {
		strides[parent] = int(min(size, limit.NetRows))
		if size *= float64(len(parent.States)); i >= few {
			together = int(min(size, limit.NetRows))
		}
	}
	place := map[body.State]int{}
	// Batches start small, so that a table which is too large is soon found out.
	for batch := 1; float64(len(v.Rows)) < size; batch = min(2*batch, 1<<12, 1+1<<20/len(place)) {
		if err := b.checkSize(v, pos, size); err != nil {
			return err
		}
		rows := make([]assignment, min(batch, together-len(v.Rows)%together))
		for i := range rows {
			row := len(v.Rows) + i
			rows[i] = func(parent *NetVariable) body.State { return parent.States[row/strides[parent]%len(parent.States)] }
		}
		found, err := outcomes(rows)
		if errors.Is(err, body.ErrTooCostly) {
			return diag.Errorf(pos, "the Bayes net is too large to export: the %s rows of `%s` draw too many different times", count(size), v.Name).Hintf(shrink)
		} else if err != nil {
			return err
		}
		for _, row := range found {
			v.addRow(row, place)
		}
	}
	if err := b.checkSize(v, pos, size); err != nil {
		return err
	}
	v.sortStates(place)
	b.rows, b.cells, b.net.Variables = b.rows+size, b.cells+size*float64(len(v.States)), append(b.net.Variables, v)
	return nil
}

func (v *NetVariable) addRow(outcomes []body.Outcome, place map[body.State]int) {
	if outcomes == nil { // the row fails, so no run reaches it
		outcomes = []body.Outcome{{State: body.Never(), P: 1}}
	}
	row := make([]Cell, len(outcomes))
	for i, o := range outcomes {
		if o.Value.Type == expr.Opaque && o.Value.Text != "" {
			o.Value = unknownValue()
		}
		if _, ok := place[o.State]; !ok {
			place[o.State], v.States = len(v.States), append(v.States, o.State)
		}
		row[i] = Cell{place[o.State], o.P}
	}
	v.Rows = append(v.Rows, row)
}

func (v *NetVariable) sortStates(place map[body.State]int) {
	slices.SortFunc(v.States, func(a, b body.State) int {
		x, y := a.Value, b.Value
		return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(x.Type, y.Type), cmp.Compare(x.Int, y.Int), cmp.Compare(x.Float, y.Float), cmp.Compare(x.Text, y.Text))
	})
	moved := make([]int, len(v.States))
	for i, state := range v.States {
		moved[place[state]] = i
	}
	for _, row := range v.Rows {
		for i := range row {
			row[i].State = moved[row[i].State]
		}
	}
}

const shrink = "a coarser `--tick` gives fewer states; `ozc analyze` builds no such tables"

// checkSize counts the states that v is known to have so far.
func (b *netBuilder) checkSize(v *NetVariable, pos diag.Pos, rows float64) error {
	cells := b.cells + rows*float64(max(len(v.States), 1))
	if b.rows+rows <= limit.NetRows && cells <= limit.NetCells {
		return nil
	}
	const shown = 4
	var sizes []string
	for _, parent := range v.Parents[:min(len(v.Parents), shown)] {
		sizes = append(sizes, diag.Count(len(parent.States)))
	}
	if len(v.Parents) > shown {
		sizes = append(sizes, "...")
	}
	d := diag.Errorf(pos, "the Bayes net is too large to export: its tables have at least %s numbers in %s rows, and the limit is %s numbers in %s rows",
		count(cells), count(b.rows+rows), diag.Count(limit.NetCells), diag.Count(limit.NetRows))
	if len(sizes) > 0 {
		return d.Hintf("`%s` has a row for each of the %s states of its parents; %s", v.Name, strings.Join(sizes, " × "), shrink)
	}
	return d.Hintf(shrink)
}

// count writes a size that may be astronomical, rounded down.
func count(n float64) string {
	if n < 1e15 {
		return diag.Count(int64(n))
	}
	return "10^" + diag.Count(int(math.Log10(min(n, math.MaxFloat64))))
}
