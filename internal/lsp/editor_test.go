package lsp

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// editor is a client at the other end of two pipes, with a folder of its own.
type editor struct {
	protocol.Server
	t       *testing.T
	conn    jsonrpc2.Conn
	folder  string
	version int32
	hangUp  func() error
	served  chan error

	mu    sync.Mutex
	shown map[uri.URI][]string
}

func connect(t *testing.T) *editor {
	fromEditor, toServer := io.Pipe()
	fromServer, toEditor := io.Pipe()
	e := &editor{t: t, folder: filepath.Join(t.TempDir(), "my 書"), hangUp: toServer.Close, served: make(chan error, 1), shown: map[uri.URI][]string{}}
	e.must(os.Mkdir(e.folder, 0o777))
	go func() { e.served <- Serve(t.Context(), fromEditor, toEditor, "v1") }()
	e.conn = jsonrpc2.NewConn(jsonrpc2.NewStream(wire{fromServer, toServer}), jsonrpc2.WithCodec(codec{}))
	e.conn.Go(t.Context(), e.receive)
	e.Server = protocol.ServerDispatcher(e.conn)
	t.Cleanup(func() { _, _ = toServer.Close(), toEditor.Close() })
	return e
}

func start(t *testing.T) *editor {
	e := connect(t)
	_, err := e.Initialize(t.Context(), &protocol.InitializeParams{})
	e.must(err)
	return e
}

func (e *editor) must(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}

// receive keeps each diagnostic as `line:column-column severity message`, from 0.
func (e *editor) receive(_ context.Context, req *jsonrpc2.Request) (any, error) {
	var p protocol.PublishDiagnosticsParams
	if err := protocol.Unmarshal(req.Params(), &p); err != nil {
		return nil, err
	}
	lines := []string{}
	for _, d := range p.Diagnostics {
		line := fmt.Sprintf("%s %s %s", showRange(d.Range), []string{"", "error", "warning"}[d.Severity], d.Message)
		for _, note := range d.RelatedInformation {
			line += fmt.Sprintf("\n%s %s", showLocation(note.Location), note.Message)
		}
		lines = append(lines, line)
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.shown[p.URI] = lines
	return nil, nil
}

func showRange(r protocol.Range) string {
	return fmt.Sprintf("%d:%d-%d", r.Start.Line, r.Start.Character, r.End.Character)
}

func showLocation(l protocol.Location) string { return uri.Basename(l.URI) + ":" + showRange(l.Range) }

func (e *editor) id(name string) protocol.TextDocumentIdentifier {
	return protocol.TextDocumentIdentifier{URI: uri.File(filepath.Join(e.folder, name))}
}

func (e *editor) save(name, text string) {
	e.must(os.WriteFile(filepath.Join(e.folder, name), []byte(text), 0o666))
}

// open returns the position of the ‸ in text, which is left out of the document.
func (e *editor) open(name, text string) protocol.TextDocumentPositionParams {
	before, after, _ := strings.Cut(text, "‸")
	e.version++
	e.must(e.DidOpen(e.t.Context(), &protocol.DidOpenTextDocumentParams{
		TextDocument: protocol.TextDocumentItem{URI: e.id(name).URI, Version: e.version, Text: before + after},
	}))
	return protocol.TextDocumentPositionParams{TextDocument: e.id(name), Position: endOf(before)}
}

func endOf(text string) protocol.Position {
	lines := strings.Split(text, "\n")
	return protocol.Position{Line: uint32(len(lines) - 1), Character: uint32(len(utf16.Encode([]rune(lines[len(lines)-1]))))}
}

func (e *editor) change(name, text string) {
	e.version++
	e.must(e.DidChange(e.t.Context(), &protocol.DidChangeTextDocumentParams{
		TextDocument:   protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: e.id(name), Version: e.version},
		ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangeWholeDocument{Text: text}},
	}))
}

// await waits until a file shows one diagnostic for each of want, in which
// " ... " stands for any text, as does the end.
func (e *editor) await(name string, want ...string) {
	e.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(time.Millisecond) {
		e.mu.Lock()
		got, published := e.shown[e.id(name).URI]
		e.mu.Unlock()
		same := published && len(got) == len(want)
		for i := 0; same && i < len(got); i++ {
			same = hasInOrder(got[i], strings.Split(want[i], " ... "))
		}
		if same {
			return
		}
		if time.Now().After(deadline) {
			e.t.Fatalf("%s shows %q, want %q", name, got, want)
		}
	}
}

func hasInOrder(text string, parts []string) bool {
	text, found := strings.CutPrefix(text, parts[0])
	for i := 1; found && i < len(parts); i++ {
		_, text, found = strings.Cut(text, parts[i])
	}
	return found
}

func (e *editor) hoverAt(at protocol.TextDocumentPositionParams) string {
	e.t.Helper()
	hover, err := e.Hover(e.t.Context(), &protocol.HoverParams{TextDocumentPositionParams: at})
	if e.must(err); hover == nil {
		return ""
	}
	return hover.Contents.(*protocol.MarkupContent).Value
}
