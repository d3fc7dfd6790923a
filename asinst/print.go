package asinst

import "github.com/ozc/ozc/internal/ir"

// Print returns p as AsInst text, which parses again and analyses the same.
func Print(p *Program) string { return ir.Print(p) }
