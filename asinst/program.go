// Package asinst is the instruction language: a checked program, and its printer.
package asinst

import (
	"github.com/ozc/ozc/internal/ir"
)

// Program is a list of guarded instructions. Get one from translate.Program,
// and hand it to Print or to infer.Analyze; its fields are not part of the API.
type Program = ir.Program
