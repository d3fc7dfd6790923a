//go:build unix

package hardening

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

// Each way of saving a file either changes nothing or gets a message that
// names the character, and the table says which.
func TestFilesAsPeopleSaveThem(t *testing.T) {
	const works = ""
	clean := files{
		"p.oz":     "// Café\nA.x -> val B.y\nif (y == \"go\")@B then\n  val B.z = f(y, 2 - 1)\nelse\n  val B.z = 0\nend\n",
		"p.asi":    "// Café\ny <- com[A,B](x)\nb <- expr[y == \"go\"](y)\ng <- guardT(b)\n  g | z <- delay[2ms - 1ms]()\n",
		"lat.yaml": "# Café\ninputs:\n  x: \"go\"\nlinks:\n  A -> B: 9ms - 2ms\neffects:\n  f:\n    value: 3\n",
	}
	const command = "ozc analyze --json --latency lat.yaml "
	want := map[string]string{}
	for _, program := range []string{"p.oz", "p.asi"} {
		want[program] = folderOf(t, clean).prints(command + program)
	}
	for name, c := range map[string]struct {
		save           func(string) string
		program, model string
	}{
		"a byte order mark":   {func(s string) string { return "\ufeff" + s }, works, works},
		"UTF-16 from Windows": {func(s string) string { return inUTF16(binary.LittleEndian, "\ufeff"+replacing("\n", "\r\n")(s)) }, works, works},
		"big-endian UTF-16":   {func(s string) string { return inUTF16(binary.BigEndian, "\ufeff"+s) }, works, works},
		"unmarked UTF-16":     {func(s string) string { return inUTF16(binary.LittleEndian, s) }, works, works},
		"CRLF":                {replacing("\n", "\r\n"), works, works},
		"CR":                  {replacing("\n", "\r"), works, works},
		"no last newline":     {strings.TrimSpace, works, works},
		"tabs":                {replacing("  ", "\t"), works, works},
		"non-breaking spaces": {replacing(" ", "\u00a0"), works, works},
		"a zero-width space":  {replacing("B", "\u200bB"), "U+200B", "U+200B"},
		"curly quotes":        {replacing(`"go"`, "“go”"), "“", "“"},
		"arrows":              {replacing("->", "→", "<-", "←"), works, works},
		"a minus sign":        {replacing(" - ", " − "), "−", "−"},
		"an en dash":          {replacing(" - ", " – "), "–", "–"},
		"Latin-1":             {replacing("é", "\xe9"), "0xE9", "0xE9"},
	} {
		t.Run(name, func(t *testing.T) {
			for file, program := range map[string]string{"p.oz": "p.oz", "p.asi": "p.asi", "lat.yaml": "p.oz"} {
				why := c.program
				if file != program {
					why = c.model
				}
				saved := files{program: clean[program], "lat.yaml": clean["lat.yaml"]}
				saved[file] = c.save(clean[file])
				got := folderOf(t, saved).run(command + program)
				// Only the first line counts, since the next quotes the source.
				message, _, _ := strings.Cut(got.stderr, "\n")
				if why == works && got.stdout != want[program] || why != works && (got.code != 1 || !strings.HasPrefix(message, file+":") || !strings.Contains(message, why)) {
					t.Errorf("%s: got the code %d and %q, want %q", file, got.code, got.stderr, why)
				}
			}
		})
	}
}
