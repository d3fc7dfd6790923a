// Package measure reads files of measurements.
package measure

// Files reads the files that a model names, relative to the model's folder.
type Files struct{ dir string }

// NewFiles returns a reader of the files under dir.
func NewFiles(dir string) *Files { return &Files{dir: dir} }
