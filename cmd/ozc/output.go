package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/ozc/ozc/internal/render"
	"github.com/ozc/ozc/internal/safefile"
)

// outputFlags say where results go, and in what form.
type outputFlags struct {
	path      string
	json, csv bool
}

// register adds -o and --json.
func (f *outputFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
	f.registerPath(cmd)
}

// registerPath adds -o alone.
func (f *outputFlags) registerPath(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "write to `FILE`, whole or not at all")
}

// registerCSV adds --csv, after register.
func (f *outputFlags) registerCSV(cmd *cobra.Command, usage string) {
	cmd.Flags().BoolVar(&f.csv, "csv", false, usage)
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
}

// check refuses, before any long work, files that could not be written or
// that are among the inputs.
func (f *outputFlags) check(inputs []string) error {
	if f.path == "" || f.path == "-" {
		return nil
	}
	return safefile.Check(f.path, inputs...)
}

// write sends what fill writes to -o, which must be none of the inputs, or to
// standard output. Fill writes to a buffer, and need not check its writes.
func (f *outputFlags) write(cmd *cobra.Command, inputs []string, fill func(io.Writer) error) error {
	if f.path == "" || f.path == "-" {
		err := safefile.Stream(cmd.Context(), cmd.OutOrStdout(), fill)
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			return fmt.Errorf("cannot write the output: %w", failure.Err)
		}
		return err
	}
	if err := f.check(inputs); err != nil {
		return err
	}
	return safefile.Write(cmd.Context(), f.path, fill)
}

// forms is one result in each form that its command offers.
type forms struct {
	json any
	text func(io.Writer)
	csv  func(io.Writer) error
}

// print writes a result in the form that the flags ask for.
func (f *outputFlags) print(cmd *cobra.Command, inputs []string, result forms) error {
	return f.write(cmd, inputs, func(w io.Writer) error {
		switch {
		case f.json:
			return render.JSON(w, result.json)
		case f.csv:
			return result.csv(w)
		default:
			result.text(w)
			return nil
		}
	})
}
