package docs

import (
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"
)

// TestLinks checks that each relative link leads to a file, and to a heading if it names one.
func TestLinks(t *testing.T) {
	all := pages(t)
	anchors := map[string][]string{}
	for _, p := range all {
		anchors[p.name] = p.anchors()
	}
	code, link := regexp.MustCompile("`[^`]*`"), regexp.MustCompile(`\]\(([^)\s]+)|\b(?:src|href)="([^"]+)`)
	for _, p := range all {
		for i, l := range p.lines {
			if isCode := l.block != "" || strings.HasPrefix(l.text, "    "); isCode {
				continue
			}
			for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(l.text, ""), -1) {
				if fault := follow(p.name, match[1]+match[2], anchors); fault != "" {
					t.Errorf("%s:%d: %s", p.name, i+1, fault)
				}
			}
		}
	}
}

// follow says what is wrong with a link on the page from, if anything.
func follow(from, link string, anchors map[string][]string) string {
	to, err := url.Parse(link)
	if err != nil {
		return err.Error()
	}
	if to.IsAbs() {
		return ""
	}
	name := from
	if to.Path != "" {
		name = path.Join(path.Dir(from), to.Path)
	}
	if _, err := os.Stat(filepath.Join(root, name)); err != nil || !filepath.IsLocal(name) {
		return "the repository has no " + name
	}
	if to.Fragment != "" && path.Ext(name) == ".md" && !slices.Contains(anchors[name], to.Fragment) {
		return name + " has no heading #" + to.Fragment
	}
	return ""
}

// anchors names the page's headings as GitHub does.
func (p page) anchors() []string {
	var names []string
	for _, l := range p.lines {
		if l.block != "" || !strings.HasPrefix(l.text, "#") {
			continue
		}
		names = append(names, strings.Map(func(r rune) rune {
			switch {
			case r == ' ' || r == '-':
				return '-'
			case r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
				return unicode.ToLower(r)
			}
			return -1
		}, strings.Trim(l.text, "# ")))
	}
	return names
}
