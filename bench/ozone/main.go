// Command ozone compares the models under examples/ozone with the measurements
// in the artifact of "Ozone: Fully Out-of-Order Choreographies", at whatever
// rates it finds. It prints a table of errors, and draws the figures.
//
//	go run ./bench/ozone [-fit] [-figures DIR] PATH/TO/ozone/data
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/ozc/ozc/examples"
	"github.com/ozc/ozc/frontend"
	"github.com/ozc/ozc/internal/analysis"
	"github.com/ozc/ozc/internal/chart"
	"github.com/ozc/ozc/internal/compare"
	"github.com/ozc/ozc/internal/expr"
	"github.com/ozc/ozc/internal/measure"
	"github.com/ozc/ozc/internal/render"
	"github.com/ozc/ozc/internal/safefile"
	"github.com/ozc/ozc/internal/study"
	"github.com/ozc/ozc/model"
)

// warmUp is the number of lines of each file that the authors' own plots skip.
const warmUp = 100

type options struct {
	data, figures string
	fit           bool
	samples       int64
}

func main() {
	var o options
	flag.StringVar(&o.figures, "figures", "ozone-figures", "draw the figures in `DIR`")
	flag.BoolVar(&o.fit, "fit", false, "fit the models' parameters afresh, and compare with those")
	flag.Int64Var(&o.samples, "samples", 0, "simulate `N` requests at each rate (default: as ozc compare does)")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench/ozone [flags] DATA\nDATA is the data folder of github.com/dplyukhin/ozone.")
		flag.PrintDefaults()
	}
	if flag.Parse(); flag.NArg() != 1 || o.samples < 0 {
		flag.Usage()
		os.Exit(2)
	}
	o.data = flag.Arg(0)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Stdout, o)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(ctx context.Context, w io.Writer, o options) error {
	rows, notes := 0, ""
	for _, b := range benchmarks() {
		reports, fitted, err := b.compare(ctx, o)
		if err != nil {
			return err
		}
		var charts []chart.Chart
		for i, report := range reports {
			if report == nil {
				notes += fmt.Sprintf("no measurements in %s\n", filepath.Join(o.data, b.series[i].files[0]))
				continue
			}
			for _, p := range report.Points {
				if rows++; rows == 1 {
					fmt.Fprint(w, heading)
				}
				writeRow(w, b, b.series[i], p)
			}
			c := render.ComparisonChart(report)
			c.Title = fmt.Sprintf("%s, %s: %s", b.name, b.series[i].schedule, c.Title)
			charts = append(charts, c)
		}
		if len(charts) == 0 {
			continue
		}
		path := filepath.Join(o.figures, b.name+".svg")
		if err := draw(ctx, path, charts); err != nil {
			return err
		}
		if notes += "drew " + path + "\n"; len(fitted) > 0 {
			notes += fmt.Sprintf("fitted for %s: %s\n", b.name, compare.Describe(fitted))
		}
	}
	if rows == 0 {
		return fmt.Errorf("%s has none of the artifact's measurements: name the folder that holds modelserving, inordersend and the rest", o.data)
	}
	_, err := fmt.Fprint(w, "\n"+notes)
	return err
}

const heading = `| Benchmark | Schedule | Query | Rate | Median (ms) | Predicted | Error | p99 (ms) | Predicted | Error | KS |
|---|---|---|--:|--:|--:|--:|--:|--:|--:|--:|
`

func writeRow(w io.Writer, b benchmark, s series, p compare.Point) {
	cells := []string{b.name, s.schedule, s.query, "-"}
	if rate := rateOf(p.Case); rate > 0 {
		cells[3] = fmt.Sprint(rate)
	}
	ms := func(x float64) string {
		if x >= 100 {
			return fmt.Sprintf("%.0f", x)
		}
		return fmt.Sprintf("%.2f", x)
	}
	for _, f := range []compare.Figure{p.Figures[compare.Median], p.Figures[compare.P99]} {
		cells = append(cells, ms(f.Measured), ms(f.Predicted), render.RelativeError(f.Error()))
	}
	fmt.Fprintf(w, "| %s | %.2f |\n", strings.Join(cells, " | "), p.KS)
}

func rateOf(c compare.Case) int {
	if len(c.Params) == 0 {
		return 0
	}
	return int(c.Params[0].Value.Value.Int)
}

func draw(ctx context.Context, path string, charts []chart.Chart) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return safefile.Write(ctx, path, func(w io.Writer) error { return chart.Write(w, chart.SVG, charts...) })
}

// compare returns a report for each series, or nil for one with no files. A fit
// is to all of them at once, which `ozc compare` cannot do: it takes one
// schedule and one query.
func (b benchmark) compare(ctx context.Context, o options) (reports []*compare.Report, fitted []expr.Binding, err error) {
	subject, err := b.subject()
	if err != nil {
		return nil, nil, err
	}
	cases := make([][]compare.Case, len(b.series))
	var explained []compare.Case
	for i, s := range b.series {
		if cases[i], err = s.cases(subject, b.param, o); err != nil {
			return nil, nil, err
		}
		for _, c := range cases[i] {
			if s.fittedAt(rateOf(c)) {
				explained = append(explained, c)
			}
		}
	}
	if o.fit && len(explained) > 0 {
		ranges, err := compare.ParseRanges(b.fit, subject.Model.Tick)
		if err != nil {
			return nil, nil, err
		}
		if fitted, _, err = compare.Fit(ctx, explained, ranges, nil); err != nil {
			return nil, nil, err
		}
	}
	reports = make([]*compare.Report, len(cases))
	for i := 0; i < len(cases) && err == nil; i++ {
		if len(cases[i]) > 0 {
			reports[i], err = compare.Run(ctx, cases[i], fitted, nil)
		}
	}
	return reports, fitted, err
}

func (b benchmark) subject() (s study.Subject, err error) {
	program, lat := "ozone/"+b.name+"/"+b.name+".oz", "ozone/"+b.name+"/lat.yaml"
	text, err := examples.FS.ReadFile(program)
	if err != nil {
		return s, err
	}
	if s.File, err = frontend.Parse(program, text); err != nil {
		return s, err
	}
	if text, err = examples.FS.ReadFile(lat); err != nil {
		return s, err
	}
	s.Model, err = model.Parse(lat, text)
	return s, err
}

func (s series) cases(subject study.Subject, param string, o options) ([]compare.Case, error) {
	rates := s.rates(o.data, param)
	if len(rates) == 0 {
		return nil, nil
	}
	var varied []string
	if param != "" {
		varied = []string{param + "=" + strings.ReplaceAll(strings.Trim(fmt.Sprint(rates), "[]"), " ", ",")}
	}
	grid, err := study.ParseGrid("rates", varied, subject.Model.Tick)
	if err != nil {
		return nil, err
	}
	ask, err := analysis.Ask("query", s.query)
	if err != nil {
		return nil, err
	}
	request := analysis.Request{Samples: o.samples}
	request.Queries = append(request.Queries, ask)
	scheduled := *subject.Model
	scheduled.Schedule, subject.Model = s.schedule, &scheduled
	against := compare.Against{Options: measure.Options{Skip: warmUp}}
	for _, file := range s.files {
		against.Names = append(against.Names, filepath.Join(o.data, file))
	}
	return compare.Cases(subject, request, grid, against)
}
