package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ozc/ozc/internal/spec"
)

// benchmark is one of the folders under examples/ozone, and its measurements.
type benchmark struct {
	name   string
	param  string   // the rate, if it has one
	fit    []string // as for --fit
	series []series
}

// series is the measurements of one query under one schedule.
type series struct {
	schedule, query string
	files           []string // pooled; {param} stands for the rate
	// Rates between these are left out of a fit: the model has no cause for what they show.
	unexplained [2]int
}

func benchmarks() []benchmark {
	links := []string{"hop=0.02ms..1.5ms", "sigma=0.05..1.2"}
	workers := func(dir string) []string {
		return []string{dir + "/worker1-rps{rps}.csv", dir + "/worker2-rps{rps}.csv"}
	}
	return []benchmark{
		{"senders", "", append(links[:2:2], "overshoot=0ms..1ms"), []series{
			{schedule: spec.InOrder, query: "key", files: []string{"inordersend/key-latencies.csv"}},
			{schedule: spec.InOrder, query: "txt", files: []string{"inordersend/txt-latencies.csv"}},
			{schedule: spec.OutOfOrder, query: "key", files: []string{"concurrentsend/key-latencies.csv"}},
			{schedule: spec.OutOfOrder, query: "txt", files: []string{"concurrentsend/txt-latencies.csv"}},
		}},
		{"producers", "rps", append(links[:2:2], "overshoot=0ms..1ms", "lag=0ms..8ms"), []series{
			{schedule: spec.InOrder, query: "latency", files: workers("inorderproducers")},
			{spec.OutOfOrder, "latency", workers("concurrentproducers"), [2]int{61, math.MaxInt}},
		}},
		{"serving", "rate", append(links[:2:2], "unpack=0ms..15ms"), []series{
			{schedule: spec.InOrder, query: "latency", files: []string{"modelserving/latency-inorder-rate{rate}-batch10.csv"}},
			{spec.OutOfOrder, "latency", []string{"modelserving/latency-concurrent-rate{rate}-batch10.csv"}, [2]int{101, 285}},
		}},
	}
}

func (s series) fittedAt(rate int) bool {
	return rate < s.unexplained[0] || rate > s.unexplained[1] || rate == 0
}

// rates returns the rates at which a folder has every file of s. A series with
// no rate has the one rate 0, if it is there.
func (s series) rates(data, param string) []int {
	placeholder := "{" + param + "}"
	rates := []int{0}
	if before, after, varies := strings.Cut(filepath.Base(s.files[0]), placeholder); varies {
		entries, _ := os.ReadDir(filepath.Join(data, filepath.Dir(s.files[0]))) // a missing folder has no rates
		rates = nil
		for _, entry := range entries {
			if rate, err := strconv.Atoi(strings.TrimSuffix(strings.TrimPrefix(entry.Name(), before), after)); err == nil && rate > 0 {
				rates = append(rates, rate)
			}
		}
	}
	slices.Sort(rates)
	return slices.DeleteFunc(slices.Compact(rates), func(rate int) bool {
		return slices.ContainsFunc(s.files, func(file string) bool {
			_, err := os.Stat(filepath.Join(data, strings.ReplaceAll(file, placeholder, fmt.Sprint(rate))))
			return err != nil
		})
	})
}
