// Package examples holds the example protocols, one folder each, with their models.
package examples

import "embed"

// FS has the examples' folders at its root.
//
//go:embed */*
var FS embed.FS
