//go:build !unix

package main

import (
	"errors"
	"os"
)

func peakMegabytes(*os.ProcessState) (float64, error) {
	return 0, errors.New("the benchmarks need a Unix system, to measure memory")
}
