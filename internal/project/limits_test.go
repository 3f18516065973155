package project

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestOversizedInput requires a refusal, as bad input and in two lines at most. Work that was begun
// would run into the caps on memory and time, and exit with 1.
func TestOversizedInput(t *testing.T) {
	buildCommands(t)
	dir := t.TempDir()
	brackets := strings.Repeat("(", 50_000) + "x" + strings.Repeat(")", 50_000)
	for name, text := range map[string]string{
		"brackets.def": "f(x) = " + brackets, "tower.def": "f(x) = x*9^9^9^9", "long.def": strings.Repeat("# comment\n", 1<<19),
		"nested.json": strings.Repeat("[", 1<<20), "row.csv": "measure,nr\n" + strings.Repeat("x", 4<<20),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	const channel = " -x1 1 -x2 2 -gamma1 3"
	for _, line := range []string{
		"staircase annihilate -diff x x*9^9^9^9",
		"staircase annihilate -diff x x^(10^9)",
		"staircase annihilate -diff x (a+b+c+d+x)^1000",
		"staircase annihilate -diff x x*(10^9)!",
		"staircase annihilate -diff x legendrep(10^8,x)",
		"staircase annihilate -diff x " + brackets,
		"staircase telescope -sum k -shift n binomial(10^6*n,k)",
		"staircase groebner -diff x Dx^(10^9)",
		"staircase groebner -diff x 9^9^9^9*Dx",
		"staircase solve -diff x -at 0 -init 1 -to 1 -digits 1000000000 Dx-1",
		"staircase solve -shift n -at 0 -init 1 -to 10000000000000 Sn-n-1",
		"staircase guess -shift n 1,2,9^9^9^9,4",
		"staircase check nested.json",
		"odegen -input brackets.def -measure f",
		"odegen -input tower.def -measure f",
		"odegen -input long.def -measure f",
		"odegen -measure mgf -set N=9^9^9^9",
		"zf outage -nr 6 -nt 4 -tau 0:1e-12:10" + channel,
		"zf outage -nr 1000000000 -nt 4 -tau 1" + channel,
		"zf outage -nr 6 -nt 4 -tau 1 -digits 1000000000" + channel,
		"zf outage -nr 6 -nt 4 -tau 1e999999999" + channel,
		"zf outage -nr 6 -nt 4 -tau 1 -method sim -samples 1e15" + channel,
		"zf batch row.csv",
	} {
		words := strings.Fields(line)
		cmd := exec.Command(filepath.Join(bin, words[0]), append(words[1:], "-max-memory", "200MB", "-timeout", "20s")...)
		var stderr strings.Builder
		cmd.Dir, cmd.Stderr = dir, &stderr
		exit, failed := errors.AsType[*exec.ExitError](cmd.Run())
		if message := stderr.String(); !failed || exit.ExitCode() != 2 || strings.Count(message, "\n") > 2 || len(message) > 500 {
			t.Errorf("%.80s: %v, %.300q", line, exit, message)
		}
		t.Logf("%.80s: %v of CPU time", line, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	}
}
