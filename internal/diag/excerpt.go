package diag

// Excerpt returns a source that holds only part of a file, from the given line
// on, for a file that is too large to keep.
func Excerpt(name string, line int, text string) *Source {
	s := NewSource(name, text)
	s.linesBefore = line - 1
	return s
}
