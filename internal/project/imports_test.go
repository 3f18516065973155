package project

import (
	"path"
	"slices"
	"strings"
	"testing"
)

// layers lists the folders. A package may import from its own folder and from later ones.
var layers = []string{
	"bench", "examples", "cmd", "web", "mimo", "internal/summary", ".",
	"odegen/certificate", "odegen/check", "odegen/format", // aliases of paths that have moved
	"evaluate", "internal/wz", "certificate", "format", "odegen", "hgm", "internal/asymptotic", "internal/dalembert", "internal/ode", "internal/continuation", "telescoping", "internal/document", "internal/syntax",
	"internal/dialect", "internal/recognise", "internal/trial", "internal/termwise", "internal/unfold", "internal/direct", "internal/domain", "internal/grid", "internal/complexball", "internal/shortball", "bigseries", "internal/factoring", "internal/closed", "internal/ansatz", "internal/algebraic", "internal/realroot", "internal/tree", "internal/builtin",
	"ore", "internal/linear", "internal/vanish", "internal/qpower", "ore/poly", "internal/special", "internal",
}

// layer returns the place of the innermost listed folder that holds this one, or -1.
func layer(folder string) int {
	i := slices.Index(layers, folder)
	if i < 0 && strings.Contains(folder, "/") {
		return layer(path.Dir(folder))
	}
	return i
}

func TestImportsPointDown(t *testing.T) {
	for folder, files := range sources(t) {
		if layer(folder) < 0 {
			t.Errorf("%s has no place among the layers", folder)
		}
		for _, file := range files {
			for _, spec := range file.Imports {
				imported := strings.Trim(spec.Path.Value, `"`)
				if own, ok := strings.CutPrefix(imported, module); ok && layer(path.Clean("."+own)) < layer(folder) {
					t.Errorf("%s imports %s, which is above it", folder, own)
				}
				if folder == "internal/special" && strings.HasPrefix(imported, module) {
					t.Errorf("%s imports %s, and must hold plain data", folder, imported)
				}
				if imported == "C" {
					t.Errorf("%s uses cgo", folder)
				}
			}
		}
	}
}
