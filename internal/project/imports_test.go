package project

import (
	"slices"
	"strings"
	"testing"
)

// layers lists the top folders. A package may import from its own folder and from later ones.
var layers = []string{"bench", "examples", "cmd", "mimo", "hgm", "odegen", "bigseries", "telescoping", "ore", "internal"}

func layer(folder string) int {
	top, _, _ := strings.Cut(folder, "/")
	return slices.Index(layers, top)
}

func TestImportsPointDown(t *testing.T) {
	for folder, files := range sources(t) {
		if layer(folder) < 0 {
			t.Errorf("%s has no place among the layers", folder)
		}
		for _, file := range files {
			for _, spec := range file.Imports {
				imported := strings.Trim(spec.Path.Value, `"`)
				if own, ok := strings.CutPrefix(imported, module+"/"); ok && layer(own) < layer(folder) {
					t.Errorf("%s imports %s, which is above it", folder, own)
				}
				if imported == "C" {
					t.Errorf("%s uses cgo", folder)
				}
			}
		}
	}
}
