package main

import (
	"os"
	"strings"
	"testing"
)

func TestCertificate(t *testing.T) {
	t.Chdir(t.TempDir())
	if output(t, "-measure all -set N=3 -certificate all.json") != output(t, "-measure all -set N=3") {
		t.Error("-certificate changes what is printed")
	}
	report := output(t, "-check all.json")
	if strings.Count(report, "accepted: ") != 4 || strings.Count(report, "  the system at N = 3\n") != 4 {
		t.Errorf("want four systems, each at N = 3, in:\n%s", report)
	}
	text, err := os.ReadFile("all.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("altered.json", []byte(strings.ReplaceAll(string(text), "log(1+t)", "log(2+t)")), 0o600); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]struct {
		code int
		part string
	}{
		"-check altered.json":                              {1, "certificate 4: the certificate is refused at step capacity"},
		"-check all.json -measure pdf":                     {2, "does not go with -measure"},
		"-check all.json -format latex":                    {2, "text, json, maxima, sympy"},
		"-input all.json -measure f -certificate all.json": {2, "the same file"},
	} {
		var stdout, stderr strings.Builder
		if code := command.Run(strings.Fields(line), &stdout, &stderr); code != want.code || !strings.Contains(stderr.String(), want.part) {
			t.Errorf("%s: exit %d, %q; want exit %d with %q", line, code, &stderr, want.code, want.part)
		}
	}
}
