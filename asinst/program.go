// Package asinst is the instruction language: a resolved program, its printer,
// its typing rules and its locations.
package asinst

import (
	"github.com/ozc/ozc/internal/ir"
)

// Program is a list of guarded instructions. Get one from translate.Program,
// and hand it to Print or to infer.Analyze; its fields are not part of the API.
type Program = ir.Program
