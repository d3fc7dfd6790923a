package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/ozc/ozc/internal/render"
)

func newAnalyzeCommand() *cobra.Command {
	var subjectFlags subjectFlags
	var asked analysisFlags
	var output outputFlags
	cmd := &cobra.Command{
		Use:     "analyze [PROGRAM]",
		Aliases: []string{"analyse"},
		Short:   "Give the distributions of times and values",
		RunE: func(cmd *cobra.Command, args []string) error {
			subject, program, err := subjectFlags.translate(cmd, args)
			if err != nil {
				return err
			}
			request, err := asked.request(subject.Model)
			if err != nil {
				return err
			}
			report, err := runAnalysis(cmd, program, subject.Model, request)
			if err != nil {
				return err
			}
			return output.print(cmd, inputsOf(subject), forms{
				json: report,
				text: func(w io.Writer) { render.Report(w, report) },
				csv:  func(w io.Writer) error { return render.ReportCSV(w, report) },
			})
		},
	}
	subjectFlags.register(cmd)
	asked.register(cmd)
	output.register(cmd)
	output.registerCSV(cmd, "print each query's CDF as rows")
	return cmd
}
