// Package docs tests the manual: every Markdown page in the repository.
package docs

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"
)

const root = ".."

// page is a Markdown file, named by its path from the root.
type page struct {
	name  string
	lines []line
}

type line struct {
	text string
	// block is the language of the fenced block that holds the line, "text" if
	// the fence names none, or "" for prose and for the fences themselves.
	block string
}

func parsePage(name, text string) page {
	p := page{name: name}
	block := ""
	for text := range strings.SplitSeq(text, "\n") {
		language, isFence := strings.CutPrefix(strings.TrimSpace(text), "```")
		if !isFence {
			p.lines = append(p.lines, line{text, block})
			continue
		}
		p.lines = append(p.lines, line{text: text})
		switch {
		case block != "":
			block = ""
		case language == "":
			block = "text"
		default:
			block = language
		}
	}
	return p
}

// pages reads the manual. Since it lists every folder of source, `go test` also
// learns that a cached result is stale when ozc's code changes.
func pages(t *testing.T) []page {
	t.Helper()
	var found []page
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name()[0] == '.' || entry.Name() == "testdata" || name == "dist"):
			return fs.SkipDir
		case path.Ext(name) != ".md":
			return nil
		}
		text, err := os.ReadFile(filepath.Join(root, name))
		found = append(found, parsePage(name, string(text)))
		return err
	})
	if err != nil || len(found) == 0 {
		t.Fatalf("found %d pages: %v", len(found), err)
	}
	return found
}
