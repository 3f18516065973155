package main

import (
	"os"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	t.Chdir(t.TempDir())
	checkInvocations(t, []invocation{
		{"telescope -sum k -shift n -from 0 -to n -certificate sum.json binomial(2*n,k)", 0, "telescoper"},
		{"annihilate -diff x -certificate ideal.json sin(x)/x", 0, "Dx"},
		{"prove -shift n -certificate proof.json sum(k,k,0,n)=n*(n+1)/2", 0, "proved"},
		{"prove -shift n -certificate none.json sum(k,k,0,n)=n", 1, "no certificate is written"},
		{"telescope -sum k -certificate no/such/folder.json k", 2, "folder.json"},
		{"telescope -sum k -certificate same -o ./same k", 2, "the same file"},
		{"check sum.json", 0, "assumed: nothing"},
		{"check ideal.json -format json", 0, "operator 1 annihilates the input"},
		{"check proof.json", 0, "for every integer n >= 0"},
		{"check sum.json -format maxima", 0, "identity_holds(\"step F, relation 1\""},
		{"check sum.json -format sympy", 0, "import sympy"},
		{"check sum.json -format simpy", 2, "did you mean sympy"},
		{"check none.json", 2, "none.json"},
		{"check", 2, "one certificate file"},
	})
	text, err := os.ReadFile("sum.json")
	if err != nil {
		t.Fatal(err)
	}
	utf16 := []byte{0xff, 0xfe}
	for _, b := range []byte(strings.ReplaceAll(string(text), "\n", "\r\n")) {
		utf16 = append(utf16, b, 0)
	}
	for name, content := range map[string][]byte{
		"altered.json": []byte(strings.Replace(string(text), `"rhs": "`, `"rhs": "1+`, 1)),
		"short.json":   text[:len(text)/2],
		"windows.json": utf16,
	} {
		if err := os.WriteFile(name, content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	checkInvocations(t, []invocation{
		{"check altered.json", 1, "refused at step F: relation 1: the right-hand side is wrong"},
		{"check short.json", 2, "cut short"},
		{"check windows.json", 0, "accepted"},
	})
}
