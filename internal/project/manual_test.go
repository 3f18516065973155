package project

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// pages returns the text of the manual's pages by name.
func pages(t *testing.T) map[string]string {
	t.Helper()
	names, _ := fs.Glob(os.DirFS(root), "docs/*.md")
	texts := map[string]string{}
	for _, name := range append(names, "README.md") {
		data, err := os.ReadFile(path.Join(root, name))
		if err != nil {
			t.Fatal(err)
		}
		texts[name] = string(data)
	}
	return texts
}

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	prompt       = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n`)
	goRun        = regexp.MustCompile(`go run \./cmd/`)
)

// matches reports whether got is the output that the manual shows. A line "..." stands for any
// lines, and "..." at the end of a line for the rest of it.
func matches(shown, got string) bool {
	var pattern strings.Builder
	for line := range strings.Lines(shown) {
		if start, cut := strings.CutSuffix(line, "...\n"); !cut {
			pattern.WriteString(regexp.QuoteMeta(line))
		} else if strings.TrimSpace(start) == "" {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(regexp.QuoteMeta(start) + `.*\n`)
		}
	}
	return regexp.MustCompile(`\A` + pattern.String() + `\z`).MatchString(got)
}

func TestMatches(t *testing.T) {
	if !matches("a\n...\nd...\n", "a\nb\nc\nde\n") || matches("a\n", "a\nb\n") || matches("1.5\n", "125\n") {
		t.Error("the comparison of outputs is wrong")
	}
}

// TestExamples runs each line of the manual that begins with "$ ", and compares its standard output.
// The examples of one page share a directory. "$ cat FILE" shows a file, and makes it if it is new.
func TestExamples(t *testing.T) {
	buildCommands(t)
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples are written for a POSIX shell")
	}
	examples := 0
	for name, text := range pages(t) {
		dir := t.TempDir()
		for _, folder := range []string{"examples", "docs"} {
			if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS(path.Join(root, folder))); err != nil {
				t.Fatal(err)
			}
		}
		for _, block := range consoleBlock.FindAllStringSubmatch(text, -1) {
			outputs := prompt.Split(block[1], -1)[1:]
			for i, line := range prompt.FindAllStringSubmatch(block[1], -1) {
				examples++
				if file, ok := strings.CutPrefix(line[1], "cat "); ok && !strings.ContainsAny(file, " /") {
					if _, err := os.Stat(filepath.Join(dir, file)); err != nil && os.WriteFile(filepath.Join(dir, file), []byte(outputs[i]), 0o600) == nil {
						continue
					}
				}
				cmd := exec.CommandContext(t.Context(), "sh", "-c", goRun.ReplaceAllString(line[1], ""))
				var stderr strings.Builder
				cmd.Dir, cmd.Stderr = dir, &stderr
				cmd.Env = append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
				// An example may show a refutation or a refusal, but a failure that it does not show is a fault.
				if got, err := cmd.Output(); !matches(outputs[i], string(got)) || err != nil && len(got) == 0 {
					t.Errorf("%s: %s\nshows\n%sbut prints (%v)\n%s%s", name, line[1], outputs[i], err, got, stderr.String())
				}
			}
		}
	}
	if examples == 0 {
		t.Error("the manual has no examples")
	}
}

func TestLinks(t *testing.T) {
	link := regexp.MustCompile(`\]\(([\w./-]+\.\w+|[\w./-]+/)(#[\w-]+)?\)`)
	for name, text := range pages(t) {
		for _, m := range link.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(path.Join(root, path.Dir(name), m[1])); err != nil {
				t.Errorf("%s links to %s, which is not there", name, m[1])
			}
		}
	}
}

// TestCitations requires an entry of the bibliography for each key that the source or the manual cites.
func TestCitations(t *testing.T) {
	texts := pages(t)
	for folder := range sources(t) {
		names, _ := fs.Glob(os.DirFS(root), folder+"/*.go")
		for _, name := range names {
			data, _ := os.ReadFile(path.Join(root, name))
			texts[name] = string(data)
		}
	}
	key := regexp.MustCompile(`[\[ ]([A-Z][A-Za-z]+(?:18|19|20)\d\d[a-z]?)[\],;]`)
	for name, text := range texts {
		for _, m := range key.FindAllStringSubmatch(text, -1) {
			if !strings.Contains(texts["docs/bibliography.md"], "- ["+m[1]+"]") {
				t.Errorf("%s cites %s, which the bibliography lacks", name, m[1])
			}
		}
	}
}
