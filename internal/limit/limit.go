// Package limit holds the sizes past which ozc refuses its input, so that no
// file can make it hang or run out of memory. docs/limits.md lists them.
package limit

const (
	// SourceBytes bounds a program's file.
	SourceBytes = 64 << 20
	// ModelBytes bounds a model's file, with its YAML aliases expanded.
	ModelBytes = 8 << 20
	// MeasuredBytes bounds a file of measurements.
	MeasuredBytes = 1 << 30
	// Instructions bounds a program after loops and procedures are expanded.
	Instructions = 1_000_000
	// Nesting bounds the depth of blocks, expressions and YAML.
	Nesting = 500
	// Ticks bounds every time.
	Ticks = 1 << 30
)
