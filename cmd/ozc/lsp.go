package main

import (
	"github.com/spf13/cobra"

	"github.com/ozc/ozc/internal/lsp"
)

func newLSPCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Run the language server, for an editor",
		Long: `Lsp speaks the Language Server Protocol on standard input and output. It gives
an editor diagnostics as you type, go to definition, formatting, and a hover
with a variable's median, p99 and P(never) under the lat.yaml beside the file.
The editor starts it: docs/editors.md says how to set one up.`,
		Example:           `  ozc lsp`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !isPipe(cmd.InOrStdin()) {
				cmd.PrintErrln("ozc: lsp is for an editor to start, and now waits for one; Ctrl-C stops it")
			}
			return lsp.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), buildVersion())
		},
	}
	cmd.Flags().Bool("stdio", true, "speak on standard input and output, which is the only way; some editors pass this")
	return cmd
}
