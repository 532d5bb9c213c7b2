package engine

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestLayers checks that docs/architecture.md lists every package of the engine, and that each
// imports only those before it there. Tests are exempt, since they need a whole machine.
func TestLayers(t *testing.T) {
	page, err := os.ReadFile("../../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| package | job |")
	table, _, _ = strings.Cut(table, "\n\n")
	var layers []string
	for _, row := range regexp.MustCompile("(?m)^\\| `(\\w+)`").FindAllStringSubmatch(table, -1) {
		layers = append(layers, row[1])
	}
	// A back end sees a machine only through package abi, and the compiler runs no code.
	forbidden := map[string][]string{"native": {"plan", "compile"}, "bytecode": {"memory"}, "compile": {"memory"}}
	layerOf := func(path string) string {
		_, below, _ := strings.Cut(filepath.ToSlash(path), "internal/")
		layer, _, _ := strings.Cut(strings.Trim(below, `"`), "/")
		return layer
	}
	seen := map[string]bool{}
	err = filepath.WalkDir("internal", func(path string, _ fs.DirEntry, err error) error {
		layer := layerOf(path)
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		seen[layer] = true
		if !slices.Contains(layers, layer) {
			t.Errorf("docs/architecture.md does not list the package of %s", path)
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if !strings.Contains(spec.Path.Value, "/core/engine/internal/") {
				continue
			}
			other := layerOf(spec.Path.Value)
			if slices.Index(layers, other) > slices.Index(layers, layer) || slices.Contains(forbidden[layer], other) {
				t.Errorf("%s may not import %s", path, other)
			}
		}
		return nil
	})
	if err != nil || len(seen) != len(layers) {
		t.Errorf("found %d packages of the %d listed: %v", len(seen), len(layers), err)
	}
}
