// Package parser is what ANTLR generates from the grammars in grammar/. Only
// internal/parse imports it.
package parser
