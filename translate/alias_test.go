package translate_test

import (
	"testing"

	"github.com/ozc/ozc/frontend"
	"github.com/ozc/ozc/translate"
)

func TestAVariableThatNamesAConstantIsCopied(t *testing.T) {
	for statements, want := range map[string]string{
		"val p.a = id[p](4); val p.b = a":  "copy",
		"val p.a = id[p](OK); val p.b = a": "copy",
		"val p.b = 4":                      "expr",
		"val p.b = OK":                     "OK",
	} {
		f, err := frontend.Parse("p.oz", []byte("proc id[A](A.x) { A.x }\n"+statements))
		if err != nil {
			t.Fatal(err)
		}
		p, err := translate.Program(f, nil, translate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if b := p.Instrs[0]; b.Name != "b" || b.Effect != want {
			t.Errorf("%s: %s is made by %s, want %s", statements, b.Name, b.Effect, want)
		}
	}
}
