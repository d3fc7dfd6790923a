package infer_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/ozc/ozc/asinst"
	"github.com/ozc/ozc/frontend"
	"github.com/ozc/ozc/infer"
	"github.com/ozc/ozc/model"
)

// Report is an alias, so a name that is exported far from here could become a promise unseen.
func TestAReportPromisesLittleBeyondItsJSON(t *testing.T) {
	var extra []string
	var visit func(reflect.Type)
	visit = func(typ reflect.Type) {
		switch typ.Kind() {
		case reflect.Pointer, reflect.Slice, reflect.Map:
			visit(typ.Elem())
		case reflect.Struct:
			for method := range reflect.PointerTo(typ).Methods() {
				extra = append(extra, typ.Name()+"."+method.Name)
			}
			for field := range typ.Fields() {
				if field.Tag.Get("json") == "-" {
					extra = append(extra, typ.Name()+"."+field.Name)
				} else if field.IsExported() {
					visit(field.Type)
				}
			}
		}
	}
	visit(reflect.TypeFor[infer.Report]())
	if want := []string{"Query.Quantile", "Report.Warnings"}; !slices.Equal(extra, want) {
		t.Errorf("got %v, want %v", extra, want)
	}
}

func TestProgramsAndModelsPromiseNothing(t *testing.T) {
	for _, typ := range []reflect.Type{reflect.TypeFor[frontend.File](), reflect.TypeFor[model.Model](), reflect.TypeFor[asinst.Program]()} {
		exported := func(f reflect.StructField) bool { return f.IsExported() }
		if reflect.PointerTo(typ).NumMethod() > 0 || slices.ContainsFunc(reflect.VisibleFields(typ), exported) {
			t.Errorf("%v has an exported field or method", typ)
		}
	}
}
